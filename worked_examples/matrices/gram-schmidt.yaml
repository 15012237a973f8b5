title: Gram–Schmidt
problems:
  - title: Three independent vectors
    solve: gram-schmidt
    A: [1 1 0; 1 0 1; 0 1 1]
    answer: [1/sqrt(2), 1/sqrt(6), -1/sqrt(3); 1/sqrt(2), -1/sqrt(6), 1/sqrt(3); 0, 2/sqrt(6), 1/sqrt(3)]
  - title: Complex vectors, one of them dependent
    solve: gram-schmidt
    A: [1 j 1; j -1 0]
    answer: [0.7071, 0.7071; 0.7071j, -0.7071j]
    expect: rounded
