title: Gramians
problems:
  - title: A controllability Gramian
    solve: gramian
    A: [0 1; -2 -3]
    B: [0; 1]
    answer: [1/12 0; 0 1/6]
  - title: An observability Gramian in discrete time
    solve: gramian
    time: discrete
    A: [0.5 1; 0 0]
    C: [1 0]
    answer: [4/3 2/3; 2/3 4/3]
  - title: An unstable mode that the input does not reach
    solve: gramian
    A: [0 2; 1 1]
    B: [2; -1]
    answer: [2 -1; -1 1/2]
