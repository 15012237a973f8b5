title: Lyapunov equations
problems:
  - title: A stable system
    solve: lyapunov
    A: [0 1; -2 -3]
    answer:
      P: [5/4 1/4; 1/4 1/4]
      stable: true
  - title: An unstable system in discrete time
    solve: lyapunov
    time: discrete
    A: [0 1; 0 2]
    answer:
      P: [1 0; 0 -2/3]
      stable: false
  - title: A semidefinite weight and a parameter
    solve: lyapunov
    A: [0 1; -1 -c]
    Q: [0 0; 0 2]
    answer: [1/c 0; 0 1/c]
  - title: An undamped oscillator
    solve: lyapunov
    A: [0 1; -4 0]
    answer: none
