title: Laplace transform
problems:
  - title: A sum of table entries
    solve: laplace
    f: 3t^2 - 2exp(-t)*cos(4t) + t*sin(2t)
    answer: 6/s^3 - 2(s + 1)/((s + 1)^2 + 16) + 4s/(s^2 + 4)^2
  - title: A ramp that is cut off, and an impulse
    solve: laplace
    f: t*(step(t) - step(t - 2)) + 3delta(t - 1)
    answer: 1/s^2 - (2s + 1)*exp(-2s)/s^2 + 3exp(-s)
  - title: Half a sine wave, from the definition
    solve: laplace
    method: definition
    f: sin(t)*step(pi - t)
    answer: (1 + exp(-pi*s))/(s^2 + 1)
  - title: A damped ramp, from the definition
    solve: laplace
    method: definition
    f: t*exp(-a*t)
    answer: 1/(s + a)^2
