title: Final value
problems:
  - title: A sampled step response
    solve: final-value
    F: z(z + 1)/((z - 1)(z^2 - z + 1/2))
    answer: 4
  - title: A loop whose gain must keep it stable
    solve: final-value
    F: K/(s(s^3 + 3s^2 + 2s + K))
    answer: 1
  - title: A delay that cancels a pole
    solve: final-value
    F: (1 - e^(-3s))/(s^2 (s + 2))
    answer: 3/2
  - title: An oscillation that never settles
    solve: final-value
    F: 4/(s(s^2 + 4))
    answer: none
