title: Eigenvalues and eigenvectors
problems:
  - title: Unit eigenvectors
    solve: eigen
    A: [4 1; 2 3]
    normalize: unit
    answer:
      eigenvalues: [2, 5]
      eigenvectors: [1/sqrt(5) 1/sqrt(2); -2/sqrt(5) 1/sqrt(2)]
  - title: A defective matrix
    solve: eigen
    A: [3 1 0; -1 1 0; 1 1 2]
    answer:
      eigenvalues: [2, 2, 2]
      minpoly: (lambda - 2)^2
      eigenvectors: [1 0; -1 0; 0 1]
  - title: A complex pair, with largest entry 1
    solve: eigen
    A: [0 1; -5 -2]
    normalize: max
    answer:
      eigenvalues: [-1 + 2j, -1 - 2j]
      spectral_radius: sqrt(5)
