title: Algebraic Riccati equation
problems:
  - title: An undamped oscillator, entry by entry
    solve: riccati
    A: [0 1; -3 0]
    B: [0; 1]
    Q: [16 0; 0 5]
    R: 1
    answer: [15 2; 2 3]
  - title: A delay line, whose A is singular
    solve: riccati
    time: discrete
    A: [0 1; 0 0]
    B: [0; 1]
    Q: [1 1; 1 2]
    R: 1
    answer: [1 1; 1 1+sqrt(3)]
  - title: Two inputs, by the spectral factor
    solve: riccati
    method: spectral
    A: [0 1; 1 0]
    B: [1 0; 0 1]
    Q: [3 0; 0 3]
    R: [1 0; 0 1]
    answer: [2 1; 1 2]
  - title: An oscillation that costs nothing
    solve: riccati
    method: entries
    A: [0 2; -2 0]
    B: [0; 1]
    Q: [0 0; 0 0]
    R: 1
    answer: none
