title: Transfer functions of state-space models
problems:
  - title: By the resolvent
    solve: ss-to-tf
    A: [0 1; -8 -6]
    B: [0; 1]
    C: [3 1]
    D: 1
    answer: (s^2 + 7s + 11)/((s + 2)(s + 4))
  - title: An unstable mode that the input does not reach
    solve: ss-to-tf
    method: determinant
    time: discrete
    A: [0.5 1; 0 2]
    B: [1; 0]
    C: [1 1]
    answer: 1/(z - 0.5)
  - title: Two inputs and two outputs
    solve: ss-to-tf
    A: [-1 1; 0 -3]
    B: [1 0; 0 1]
    C: [1 0; 1 1]
    answer: "[1/(s + 1), 1/((s + 1)(s + 3)); 1/(s + 1), (s + 2)/((s + 1)(s + 3))]"
