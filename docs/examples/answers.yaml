title: Answers at the back of the book
problems:
  - id: 1
    solve: inverse-z
    X: z/((z - 1)(z - 0.5)^2)
    answer: 4 - 4(k + 1) 0.5^k
  - id: 2
    solve: sampled-z
    G: 1/(s + 1)
    T: 1
    answer: z/(z - 0.3679)
  - id: 3
    title: A known misprint
    solve: inverse-laplace
    F: (s + 3)/(s + 1)
    answer: 2exp(-t)
    expect: wrong
