title: Determinants
problems:
  - title: Expanding along a line with zeros
    solve: determinant
    method: cofactors
    A: [2 0 1 3; 1 0 -1 2; 4 1 0 1; 3 2 2 -1]
    answer: 18
  - title: Row operations reveal the factors
    solve: determinant
    method: elimination
    A: [1 x x^2; 1 y y^2; 1 2 4]
    answer: (y - x)(2 - x)(2 - y)
  - title: A Schur complement
    solve: determinant
    method: blocks
    A: [1 2 0 1; 1 3 1 0; 2 1 4 1; 0 1 1 3]
    answer: 28
  - title: Two rows at a time
    solve: determinant
    method: minors
    A: [1 2 0 1; 1 3 1 0; 2 1 4 1; 0 1 1 3]
    answer: 28
