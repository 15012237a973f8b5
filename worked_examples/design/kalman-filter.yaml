title: Kalman filter
problems:
  - title: Velocity from a measured position
    solve: kalman-filter
    A: [0 1; 0 0]
    C: [1 0]
    Q: [0 0; 0 w^4]
    R: 1
    assume: w > 0
    answer: [sqrt(2)*w; w^2]
  - title: A random walk in noise
    solve: kalman-filter
    time: discrete
    A: [1]
    C: [1]
    Q: [1]
    R: 2
    answer:
      L: 1/2
      P: 2
  - title: An unstable plant, by the spectral factor
    solve: kalman-filter
    method: spectral
    A: [0 1; 1 0]
    C: [1 0]
    Q: [0 0; 0 3]
    R: 1
    answer: [sqrt(6); 3]
