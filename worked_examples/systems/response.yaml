title: Responses
problems:
  - title: A transfer function and a ramp
    solve: response
    G: 2/(s + 2)
    input: ramp
    answer: t - 1/2 + e^(-2t)/2
  - title: Free and forced parts, by the Laplace transform
    solve: response
    A: [0 1; -3 -4]
    B: [0; 3]
    C: [1 0]
    x0: [0; 2]
    answer: 1 - e^(-t)/2 - e^(-3t)/2
  - title: A discrete system, by the transition matrix
    solve: response
    method: transition-matrix
    time: discrete
    A: [1/2 1; 0 0]
    B: [0; 1]
    C: [1 0]
    x0: [1; 0]
    answer: 2 - 3(1/2)^k + 2delta(k)
