title: Pole placement
problems:
  - title: A complex pair by Ackermann's formula
    solve: place
    A: [0 1 0; 0 0 1; -1 -5 -6]
    B: [0; 0; 1]
    poles: [-2+4j, -2-4j, -10]
    answer: [199 55 8]
  - title: A sampled double integrator, by matching coefficients
    solve: place
    method: coefficients
    time: discrete
    A: [1 T; 0 1]
    B: [T^2/2; T]
    poles: [p, p]
    answer: [(1 - p)^2/T^2, (1 - p)(3 + p)/(2T)]
  - title: Two inputs
    solve: place
    method: canonical
    A: [1 1 0; 0 0 1; 2 0 1]
    B: [0 1; 1 1; 0 1]
    poles: [-1+j, -1-j, -2]
    answer: [-1 1 -1; 2 0 3]
  - title: A hidden mode among the wanted poles
    solve: place
    A: [0 1; 2 1]
    B: [1; 2]
    polynomial: (s + 1)(s + 3)
    answer: [1 2]
