title: Norms
problems:
  - title: The length of a complex vector
    solve: norm
    A: [1 + 2j; -2; 4]
    answer: 5
  - title: The spectral norm
    solve: norm
    A: [1 1; 0 1]
    answer: (1 + sqrt(5))/2
  - title: The largest row sum
    solve: norm
    A: [1 -7; -2 3 + 4j]
    kind: inf
    answer: 8
  - title: The largest column sum, with a parameter
    solve: norm
    A: [a 1; -1 2]
    kind: 1
    answer: max(abs(a) + 1, 3)
