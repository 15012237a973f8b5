title: Initial value
problems:
  - title: A Laplace transform with a delayed term
    solve: initial-value
    F: (3s + 2 - e^(-2s))/(s^2 + 4s + 5)
    answer: 3
  - title: A z-transform
    solve: initial-value
    F: (4z^2 - z)/((2z - 1)(z - 1))
    answer: 2
  - title: An impulse at the start
    solve: initial-value
    F: (s + 3)/(s + 1)
    answer: none
