title: Deadbeat control
problems:
  - title: A sampled double integrator
    solve: deadbeat
    A: [1 T; 0 1]
    B: [T^2/2; T]
    answer:
      K: [1/T^2, 3/(2T)]
      steps: 2
  - title: A second input saves a step
    solve: deadbeat
    A: [1 1 0; 0 1 1; 1 0 2]
    B: [0 0; 1 0; 0 1]
    answer:
      K: [1 2 1; 1 0 2]
      steps: 2
  - title: A hidden state that dies out by itself
    solve: deadbeat
    A: [2 3; 0 0]
    B: [1; 0]
    answer:
      K: [2 3]
      steps: 1
