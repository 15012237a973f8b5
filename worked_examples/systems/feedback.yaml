title: Closed loop
problems:
  - title: A motor with a slow sensor
    solve: feedback
    G: K/(s(s + 3))
    H: 10/(s + 10)
    answer: K(s + 10)/(s^3 + 13s^2 + 30s + 10K)
  - title: A controller that cancels an unstable pole
    solve: feedback
    G: 3(s - 2)/((s + 4)(s - 2))
    answer: 3/(s + 7)
  - title: Positive feedback in discrete time
    solve: feedback
    G: 0.5z/(z - 0.25)
    H: z^-1
    sign: +1
    answer: 2z/(4z - 3)
