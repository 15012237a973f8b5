title: The matrix inversion lemma
problems:
  - title: An update of rank one
    solve: inverse-update
    A: [1 0; 0 2]
    B: [1; 1]
    C: 2
    D: [1 1]
    answer: [1/2 -1/4; -1/4 3/8]
  - title: An update that makes the matrix singular
    solve: inverse-update
    A: [1 0; 0 1]
    B: [1; 1]
    C: -1/2
    D: [1 1]
    answer: none
