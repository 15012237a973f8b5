title: Definiteness
problems:
  - title: Leading minors that are not enough
    solve: definiteness
    A: [1 1 2; 1 1 2; 2 2 3]
    answer: indefinite
  - title: Completing the squares
    solve: definiteness
    method: squares
    form: 2x1^2 + 4x1*x2 + 3x2^2 - 2x2*x3 + x3^2
    answer:
      kind: positive semidefinite
      A: [2 2 0; 2 3 -1; 0 -1 1]
  - title: A Hermitian matrix
    solve: definiteness
    method: eigenvalues
    A: [-2 1+j; 1-j -3]
    answer: negative definite
  - title: Where the answer changes
    solve: definiteness
    A: [2 a 0; a 1 0; 0 0 a+1]
    answer:
      kind: positive definite
      condition: -1 < a < sqrt(2)
