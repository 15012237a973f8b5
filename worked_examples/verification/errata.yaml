title: Errata for an answer key
problems:
  - title: Right, in another form
    solve: inverse-laplace
    F: (s + 3)/(s^2 + 2s + 5)
    answer: sqrt(2)*exp(-t)*cos(2t - pi/4)
  - title: Rounded as it should be
    solve: lqr
    A: [0 1; 0 0]
    B: [0; 1]
    Q: [1 0; 0 1]
    R: 1
    answer: [1 1.732]
    expect: rounded
  - title: A last digit is off
    solve: sampled-z
    G: 1/(s + 1)
    T: 1
    answer: z/(z - 0.3678)
    expect: close
  - title: One sample early
    solve: inverse-z
    X: 1/((z - 1)(z - 0.5))
    answer: 2 - 2(1/2)^k
    expect: wrong
  - title: The direct term is lost
    solve: inverse-laplace
    F: (s + 3)/(s + 1)
    answer: 2exp(-t)
    expect: wrong
  - title: A misprinted coefficient
    solve: partial-fractions
    F: 6/(s(s + 1)(s + 3))
    answer: 2/s - 5/(s + 1) + 1/(s + 3)
    expect: wrong
  - title: No hold
    solve: c2d
    G: 1/(s + 1)
    T: 0.5
    answer: z/(z - 0.6065)
    expect: wrong
  - title: The other feedback sign
    solve: place
    A: [0 1; -2 -3]
    B: [0; 1]
    poles: [-4, -5]
    answer: [-18 -6]
    expect: wrong
  - title: The other Riccati root
    solve: riccati
    A: 1
    B: 1
    Q: 1
    R: 1
    answer: -0.4142
    expect: wrong
  - title: T for its inverse
    solve: jordan
    A: [0 1; -2 -3]
    answer:
      J: [-1 0; 0 -2]
      T: [2 1; -1 -1]
    expect: wrong
  - title: Entry by entry
    solve: matrix-exp
    A: [-1 1; 0 -2]
    answer: "[exp(-t), exp(t); 0, exp(-2t)]"
    expect: wrong
  - title: A slip in the working
    solve: inverse-laplace
    F: 4/(s(s + 2))
    working:
      - F(s) = A/s + B/(s + 2)
      - A = 2, B = -4
      - F(s) = 2/s - 4/(s + 2)
      - f(t) = 2 - 4exp(-2t)
    expect: wrong
