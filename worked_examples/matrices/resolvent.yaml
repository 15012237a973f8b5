title: The resolvent
problems:
  - title: Two real poles
    solve: resolvent
    method: adjugate
    A: [0 1; -2 -3]
    answer: 1/((s + 1)(s + 2)) * [s + 3, 1; -2, s]
  - title: A companion matrix in discrete time
    solve: resolvent
    method: leverrier
    var: z
    A: [0 1 0; 0 0 1; -1 -2 -3]
    answer: 1/(z^3 + 3z^2 + 2z + 1) * [z^2 + 3z + 2, z + 3, 1; -1, z^2 + 3z, z; -z, -2z - 1, z^2]
