title: Kinds of matrix
problems:
  - title: A rotation
    solve: classify
    A: [3/5 -4/5; 4/5 3/5]
    answer: [orthogonal, normal]
  - title: A chain of integrators
    solve: classify
    A: [0 1 0; 0 0 1; 0 0 0]
    answer: [nilpotent, upper triangular, companion, defective]
  - title: Complex entries
    solve: classify
    A: [2 1 - j; 1 + j 3]
    answer: [Hermitian, normal]
