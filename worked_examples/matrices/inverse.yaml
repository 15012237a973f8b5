title: Inverses
problems:
  - title: Cofactors, with a parameter
    solve: inverse
    method: adjugate
    A: [1 2 0; 0 1 a; 1 0 1]
    answer: 1/(2a + 1) * [1, -2, 2a; a, 1, -a; -1, 2, 1]
  - title: A singular matrix
    solve: inverse
    method: gauss-jordan
    A: [1 2 3; 2 5 7; 1 3 4]
    answer: none
  - title: By blocks
    solve: inverse
    method: blocks
    A: [2 1 0; 1 1 1; 0 1 3]
    answer: [2 -3 1; -3 6 -2; 1 -2 1]
  - title: From the characteristic equation
    solve: inverse
    method: cayley-hamilton
    A: [1 2; 3 4]
    answer: [-2 1; 3/2 -1/2]
