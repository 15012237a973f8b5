title: Laurent series
problems:
  - title: About a double pole
    solve: laurent
    F: (z + 3)/((z - 1)^2 (z + 1))
    at: 1
    answer: 2/(z - 1)^2 - 1/(2(z - 1)) + 1/4 - (z - 1)/8
  - title: A quotient of two series
    solve: laurent
    F: cos(z)/sin(z)
    at: 0
    terms: 3
    answer: 1/z - z/3 - z^3/45
  - title: About an essential singularity
    solve: laurent
    F: z^2 exp(1/z)
    at: 0
    terms: 5
    answer: z^2 + z + 1/2 + 1/(6z) + 1/(24z^2)
