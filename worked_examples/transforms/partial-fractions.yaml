title: Partial fractions
problems:
  - title: A triple pole
    solve: partial-fractions
    F: (s^2 + 2s + 3)/(s + 1)^3
    answer: 2/(s + 1)^3 + 1/(s + 1)
  - title: An improper function with a complex pair
    solve: partial-fractions
    F: (s^3 + 4s^2 + 9s + 15)/(s(s^2 + 2s + 5))
    answer: 1 + 3/s - (s + 2)/(s^2 + 2s + 5)
  - title: By equating coefficients
    solve: partial-fractions
    method: coefficients
    F: (s + 3)/(s(s^2 + 2s + 5))
    answer: 3/(5s) - (3s + 1)/(5(s^2 + 2s + 5))
  - title: Poles that are parameters
    solve: partial-fractions
    F: K/(s(s + a)(s + b))
    answer: K/(a*b*s) + K/(a(a - b)(s + a)) - K/(b(a - b)(s + b))
  - title: A cubic that does not factor
    solve: partial-fractions
    F: 1/(s^3 + 2s^2 + 3s + 1)
    answer: 0.5451/(s + 0.4302) - (0.5451s + 0.6213)/(s^2 + 1.570s + 2.325)
    expect: rounded
