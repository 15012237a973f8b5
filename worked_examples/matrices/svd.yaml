title: Singular value decomposition
problems:
  - title: A tall matrix
    solve: svd
    A: [1 1; 0 1; 1 0]
    answer: [sqrt(3), 1]
  - title: A wide matrix of rank one
    solve: svd
    A: [1 2 2; 2 4 4]
    answer:
      singular_values: [3sqrt(5), 0]
      U: [1/sqrt(5); 2/sqrt(5)]
      V: [1/3; 2/3; 2/3]
  - title: Complex entries
    solve: svd
    A: [2 j; -j 2]
    answer: [3, 1]
