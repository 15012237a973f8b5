title: Kalman decomposition
problems:
  - title: All four parts
    solve: kalman-decomposition
    A: [-1 0 -2 0; 2 -2 -2 0; 0 0 -3 0; -1 2 2 -4]
    B: [1; 1; 0; 0]
    C: [1 0 0 0]
    answer:
      T: [1 0 1 0; 1 1 0 0; 0 0 1 0; 0 1 0 1]
  - title: A zero that cancels a pole
    solve: kalman-decomposition
    A: [0 1; -6 -5]
    B: [0; 1]
    C: [2 1]
    answer:
      T: [1 1; -3 -2]
      A: [-3 0; 0 -2]
