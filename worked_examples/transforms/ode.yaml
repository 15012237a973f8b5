title: Differential equations
problems:
  - title: An input and its derivative
    solve: ode
    equation: y'' + 3y' + 2y = u' + 3u
    initial: y(0) = 1, y'(0) = 0
    input: e^(-4t)
    answer: 8e^(-t)/3 - 3e^(-2t)/2 - e^(-4t)/6
  - title: Resonance, by the classical method
    solve: ode
    method: classical
    equation: x'' + 9x = 6cos(3t)
    initial: x(0) = 2, x'(0) = 0
    answer: 2cos(3t) + t*sin(3t)
  - title: A blow, and a condition after it
    solve: ode
    method: classical
    equation: y'' + y = delta(t - pi)
    initial: y(0) = 0, y(3pi/2) = 0
    answer: sin(t) - sin(t)*step(t - pi)
