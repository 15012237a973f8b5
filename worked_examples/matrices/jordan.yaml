title: Jordan form
problems:
  - title: Distinct eigenvalues
    solve: jordan
    A: [5/6 -1/6; 1 0]
    answer:
      J: [1/3 0; 0 1/2]
      T: [1 1; 3 2]
  - title: Two blocks for one eigenvalue
    solve: jordan
    A: [0 1 0 3; 0 -1 1 1; 0 0 0 1; 0 0 -1 -2]
    answer: [-1 1 0 0; 0 -1 0 0; 0 0 -1 0; 0 0 0 0]
  - title: The real form of an oscillator
    solve: jordan
    form: real
    A: [0 1; -5 -2]
    answer: [-1 2; -2 -1]
  - title: Eigenvalues without a short form
    solve: jordan
    A: [2 1 1; 1 3 0; 1 0 -1]
    answer: [3.681 0 0; 0 1.642 0; 0 0 -1.323]
    expect: rounded
