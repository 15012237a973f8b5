title: Observers
problems:
  - title: Speed from position
    solve: observer
    A: [0 1; 0 -2]
    C: [1 0]
    poles: [-6+2j, -6-2j]
    answer: [10; 20]
  - title: Any damping and frequency
    solve: observer
    method: coefficients
    A: [0 1; 0 -a]
    C: [1 0]
    polynomial: s^2 + 2 zeta omega s + omega^2
    answer: [2*zeta*omega - a; omega^2 - 2*zeta*omega*a + a^2]
  - title: Two outputs
    solve: observer
    method: canonical
    time: discrete
    A: [1 1 0; 0 1 1; 0 0 1]
    C: [1 0 0; 0 0 1]
    poles: [1/2, 1/2, 0]
    answer: [1 0; 1/4 1; 0 1]
