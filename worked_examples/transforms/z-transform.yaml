title: z-transforms
problems:
  - title: A sampled step response
    solve: z-transform
    x: 1 - exp(-a t)
    T: T
    answer: z(1 - exp(-a T))/((z - 1)(z - exp(-a T)))
  - title: A weighted ramp that starts late
    solve: z-transform
    x: k (1/2)^k step(k - 2) + 3 delta(k - 1)
    answer:
      X: 3/z + (4z - 1)/(2z(2z - 1)^2)
      radius: 1/2
  - title: A damped wave, from the defining sum
    solve: z-transform
    x: r^k sin(w k)
    method: definition
    answer: r z sin(w)/(z^2 - 2 r z cos(w) + r^2)
  - title: A transform that is not rational
    solve: z-transform
    x: 2^k/(k + 1)
    answer: -(z/2) log(1 - 2/z)
  - title: A first difference
    solve: z-transform
    x: cos(w(k + 1)) - cos(w k)
    answer: (cos(w) - 1) z(z + 1)/(z^2 - 2z cos(w) + 1)
