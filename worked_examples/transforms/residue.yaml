title: Residues
problems:
  - title: A double pole beside a sampling factor
    solve: residue
    F: z/(s^2 (s + 1)(z - exp(T s)))
    var: s
    at: 0
    answer: T z/(z - 1)^2 - z/(z - 1)
  - title: Every pole, from partial fractions
    solve: residue
    method: partial-fractions
    F: exp(2s)/(s(s + 1)^2)
    answer:
      poles: [0, -1]
      residues: [1, -3exp(-2)]
  - title: A triple pole, from the Laurent series
    solve: residue
    method: laurent
    F: exp(z)/(z^2 sin(z))
    at: 0
    answer: 2/3
  - title: An essential singularity
    solve: residue
    F: exp(1/z)/(z - 2)
    at: 0
    answer: 1 - exp(1/2)
