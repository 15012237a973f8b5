title: Inverse z-transform
problems:
  - title: A double pole
    solve: inverse-z
    X: z/((z - 1)(z - 0.5)^2)
    answer: 4 - 4(k + 1)(1/2)^k
  - title: A complex pair, in real form
    solve: inverse-z
    X: (z^2 + z + 2)/((z - 1)(z^2 - z + 1))
    answer: 4 - 2delta(k) - 2cos(pi*k/3) - 4sqrt(3)*sin(pi*k/3)/3
  - title: Poles at the origin, by residues
    solve: inverse-z
    method: residues
    X: 1/(z^2 (z - 1)^2)
    answer: k - 3 + 3delta(k) + 2delta(k - 1) + delta(k - 2)
  - title: The first samples, by long division
    solve: inverse-z
    method: long-division
    X: (10z + 5)/((z - 1)(z - 0.2))
    terms: 5
    answer:
      samples: [0, 10, 17, 18.4, 18.68]
  - title: A sampled exponential
    solve: inverse-z
    X: z(1 - e^(-aT))/((z - 1)(z - e^(-aT)))
    assume: a > 0, T > 0
    answer: 1 - e^(-akT)
  - title: A two-sided sequence
    solve: inverse-z
    X: z(z + 1)/((z - 1/3)(z - 3))
    roc: 1/3 < abs(z) < 3
    answer: -(1/2)(1/3)^k step(k) - (3/2) 3^k step(-k - 1)
  - title: Long delays
    solve: inverse-z
    X: (1 - z^-20)/((1 - z^-1)(1 - 0.5z^-1))
    answer: 2 - (1/2)^k - (2 - (1/2)^(k - 20)) step(k - 20)
  - title: A logarithm and a delayed exponential
    solve: inverse-z
    X: z^-2 exp(3/z) - log(1 - 1/(2z))
    answer: 3^(k - 2) step(k - 2)/(k - 2)! + (1/2)^k step(k - 1)/k
