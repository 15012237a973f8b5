title: The argument principle
problems:
  - title: More poles than zeros
    solve: argument-principle
    F: (s + 1)(s - 4)/(s^2 (s^2 + 2s + 2))
    radius: 2
    answer: {turns: -3, zeros: 1, poles: 4}
  - title: A cubic that does not factor
    solve: argument-principle
    F: z^3 + z + 1
    radius: 1
    answer: 1
  - title: A delay
    solve: argument-principle
    F: (1 + 2exp(-s))/s
    radius: 4
    answer: 1
