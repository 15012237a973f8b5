title: Servos with integral action
problems:
  - title: Placing the poles of a motor with an integrator
    solve: servo
    A: [0 1; 0 -2]
    B: [0; 1]
    C: [1 0]
    poles: [-1, -2, -3]
    answer: [11 4 -6]
  - title: A deadbeat servo
    solve: servo
    time: discrete
    A: 0.8
    B: 0.5
    C: 1
    poles: [0, 0]
    answer:
      K: [1.6 -2]
      A: [0.8 0; -0.8 1]
      B: [0.5; -0.5]
  - title: An optimal servo
    solve: servo
    A: -1
    B: 1
    C: 1
    Q: [4 0; 0 4]
    R: 1
    answer: [2 -2]
