title: Identities
problems:
  - title: The matrix inversion lemma
    solve: identity
    claim: inv(P + U*R*V) = inv(P) - inv(P)*U*inv(inv(R) + V*inv(P)*U)*V*inv(P)
    matrices: {P: n x n, U: n x m, R: m x m, V: m x n}
    answer: true
  - title: The return difference at either end of a loop
    solve: identity
    claim: det(I + G*K) = det(I + K*G)
    matrices: {G: p x m, K: m x p}
    answer: true
  - title: A square that does not expand as for numbers
    solve: identity
    claim: (A + B)^2 = A^2 + 2*A*B + B^2
    matrices: {A: n x n, B: n x n}
    answer: false
  - title: A matrix satisfies its characteristic equation
    solve: identity
    claim: A^2 + 3*A = -2*I
    let: {A: "[0 1; -2 -3]"}
    answer: true
