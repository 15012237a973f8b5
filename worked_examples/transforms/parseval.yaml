title: Parseval's theorem
problems:
  - title: Two real poles
    solve: parseval
    X: z/((z - 1/2)(z + 1/3))
    answer: 15/14
  - title: A second-order system with parameters
    solve: parseval
    X: z^2/(z^2 + a z + b)
    answer: (1 + b)/((1 - b)((1 + b)^2 - a^2))
