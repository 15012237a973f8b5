title: Changes of coordinates
problems:
  - title: Eigenvectors as the new basis
    solve: similarity
    A: [0 1; -3 -4]
    B: [0; 2]
    C: [1 0]
    T: [1 1; -1 -3]
    answer:
      A: [-1 0; 0 -3]
      B: [1; -1]
      C: [1 1]
  - title: Scaling a state
    solve: similarity
    A: [0 1; -w^2 0]
    T: [1 0; 0 w]
    answer: [0 w; -w 0]
