title: The four subspaces
problems:
  - title: A matrix of rank two
    solve: subspaces
    A: [2 4 1 3; 2 4 2 4; 4 8 3 7]
    answer:
      nullspace: [-2 1; 1 0; 0 1; 0 -1]
      range: [1 0; 0 1; 1 1]
      left_nullspace: [1; 1; -1]
  - title: Complex entries and an empty basis
    solve: subspaces
    A: [2 j; 0 1; 4 1]
    answer:
      nullspace: []
      row_space: [1 1; 1 -1]
