title: Inverse Laplace transform
problems:
  - title: A step response with a complex pair
    solve: inverse-laplace
    F: (s + 10)/(s(s^2 + 2s + 5))
    answer: 2 - exp(-t)*(2cos(2t) + sin(2t)/2)
  - title: An improper function with a double pole, by residues
    solve: inverse-laplace
    method: residues
    F: (s^3 + 4)/((s + 1)^2 (s + 2))
    answer: delta(t) + 3t*exp(-t) - 4exp(-2t)
  - title: A pulse through a lag
    solve: inverse-laplace
    F: (1 - exp(-2s))/(s(s + 3))
    answer: (1 - exp(-3t))/3 - (1 - exp(6 - 3t))*step(t - 2)/3
  - title: A cubic that does not factor
    solve: inverse-laplace
    F: 1/(s^3 + 2s^2 + 3s + 1)
    answer: 0.545exp(-0.430t) - exp(-0.785t)*(0.545cos(1.307t) + 0.148sin(1.307t))
    expect: rounded
