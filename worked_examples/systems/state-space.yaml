title: State-space models
problems:
  - title: A motor with its armature circuit
    solve: state-space
    equations:
      - L i' + R i + K theta' = v
      - J theta'' + b theta' = K i
    inputs: v
    outputs: theta
    states: theta, theta', i
    answer:
      A: [0 1 0; 0 -b/J K/J; 0 -K/L -R/L]
      B: [0; 0; 1/L]
      C: [1 0 0]
      D: 0
  - title: Derivatives of the input
    solve: state-space
    equations: y'' + 5y' + 6y = 2u'' + u' + 4u
    inputs: u
    outputs: y
    answer:
      A: [0 1; -6 -5]
      B: [-9; 37]
      C: [1 0]
      D: 2
  - title: A difference equation, answered in other coordinates
    solve: state-space
    equations: y(k) = 0.7y(k-1) - 0.1y(k-2) + u(k-1) + 3u(k-2)
    inputs: u
    outputs: y
    answer:
      A: [0 1; -0.1 0.7]
      B: [0; 1]
      C: [3 1]
      D: 0
  - title: A ball held by a magnet
    solve: state-space
    equations:
      - x'' = 10 - 5i^2/(2x^2)
      - i' + 4i = 2v
    inputs: v
    outputs: x
    states: x, x', i
    at: x = 1, i = 2
    answer:
      A: [0 1 0; 20 0 -10; 0 0 -4]
      B: [0; 0; 2]
