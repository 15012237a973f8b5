title: Linear-quadratic regulator
problems:
  - title: A mass on a rail
    solve: lqr
    A: [0 1; 0 0]
    B: [0; 1]
    Q: [4 0; 0 1]
    R: 1
    x0: [1; 0]
    answer:
      K: [2 sqrt(5)]
      cost: 2 sqrt(5)
  - title: The price of effort as a parameter
    solve: lqr
    A: [0 1; 0 -1]
    B: [0; 1]
    Q: [1 0; 0 0]
    R: 1/w^2
    assume: w > 0
    answer: [w, sqrt(1 + 2w) - 1]
  - title: A discrete loop, by the spectral factor
    solve: lqr
    method: spectral
    time: discrete
    A: [2]
    B: [1]
    Q: [1]
    R: 1
    answer:
      K: (1 + sqrt(5))/2
      poles: [(3 - sqrt(5))/2]
  - title: Three steps to go
    solve: lqr
    time: discrete
    A: [2]
    B: [1]
    Q: [1]
    R: 1
    horizon: 3
    final: [1]
    x0: [2]
    answer:
      K: 8/5
      cost: 84/5
