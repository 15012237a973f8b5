# Frozen: every key of format 1, and every way of writing a value. Add problems only at the end.
format: 1
title: Format 1
author: A. Writer
course: EE 101
date: 2025-01-31
problems:
  - id: 0.10
    solve: inverse-z
    X: z/(z - a) + Ks z/(z - b)
    method: residues
    terms: 2
    assume: a > 0, b > a
    let: {a: 1/2, b: 4a}
    symbols: Ks, mass
    names: {X: Y, x: y}
    title: no
    text: 'Invert $\frac{z}{z - a}$, for $5.'
    source: Book, 2-3
    points: 2.50
    working:
      - X(z) = z/(z - 1/2) + Ks z/(z - 2)
      - x(0) = 1
      - use the table
    answer:
      x: 0.5^k + Ks 2^k
    expect: wrong
  - {solve: rank, A: 1e3, answer: 1}
  - ID: any-case
    Solve: Inverse_Laplace
    f: 1/(s + 1)
    ANSWER: {F: exp(-t)}
    Expect: Exact
  - &first
    id: matlab
    solve: inverse
    A: &matrix [1 -2; 0 0.10]
    answer: [1 20; 0 10]
  - {<<: *first, id: commas, A: [1, -2; 0, 0.10]}
  - {<<: *first, id: alias, A: *matrix}
  - {<<: *first, id: nested, A: [[1, -2], [0, 0.10]]}
  - {<<: *first, id: json, "A": [["1", "-2"], ["0", "1/10"]]}
  - {<<: *first, id: quoted, A: "[1 0; -2 1e-1]'"}
  - {<<: *first, id: unicode, A: "[√1 −2; 0 10⁻¹]"}
  - {<<: *first, id: latex, A: '$\begin{bmatrix} 1 & -2 \\ 0 & \frac{1}{10} \end{bmatrix}$'}
  - <<: *first
    id: line-break
    A: [1 -2
        0 0.1]
  - <<: *first
    id: block-list
    A:
      - [1, -2]
      - 0 0.1
  - <<: *first
    id: literal
    A: |
      1 -2
      0 0.1
  - id: folded
    solve: inverse-laplace
    F: >
      1/(s + 1)
      + 1/s
    method:
    answer: 1 + e^{-t}
  - {id: spaces, solve: determinant, A: [1 - 2], answer: -1}
  - id: list
    solve: place
    A: [0 1; 0 0]
    B: [0; 1]
    poles: -1±j
    answer: [2 2]
  - id: settings-as-text
    solve: determinant
    A: [a 0; 0 b]
    let: a = 2, b = 3a
    names: A = M
    answer: 12
  - id: settings-as-lists
    solve: inverse-laplace
    F: 1/(s + Ks) + 1/(s + mass)
    symbols: [Ks, mass]
    assume:
      - Ks > 0
      - mass > 1
    answer: exp(-Ks t) + exp(-mass t)
  - id: coefficients
    solve: transfer-function
    num: [1 0.5]
    den: [1, -0.25]
    dt: 0.1
    answer: {poles: [0.25], stable: yes}
  - {id: period-unknown, solve: inverse-z, num: [1 0], den: [1 -2], dt: true, answer: 2^n}
  - id: equations
    solve: ode
    equation: y'' + 4y = 0
    initial: y(0) = 1, y'(0) = 0
    answer: cos 2t
  - {id: choice, solve: sampled-z, G: 1/s, T: T, hold: zoh, answer: T/(z - 1)}
  - {id: range, solve: routh, p: s^3 + 2s^2 + 3s + K, gain: K, answer: 0 < K < 6}
  - {id: none, solve: inverse, A: [1 1; 1 1], answer: none}
  - {id: rounded, solve: inverse, A: 3, answer: 0.333, expect: rounded}
  - {id: close, solve: inverse, A: 3, answer: 0.3334, expect: close}
  - {id: slip, solve: inverse, A: 3, answer: -1/3, expect: wrong}
  - id: undecided
    solve: determinant
    A: [1 2; 3 4]
    working: |
      A^2 = [7 10; 15 22]
    expect: undecided
  - id: carried
    solve: inverse-laplace
    F: 1/(s(s + 3))
    working:
      - F(s) = A/s + B/(s + 3)
      - A = 0.333
      - A = 0.3334
      - A = 1, B = -1
      - f(t) = 1 - exp(-3t)
    expect: wrong
  - {id: named-root, solve: eigen, A: [0 1 0; 0 0 1; -1 -3 -2], answer: {charpoly: 0}, expect: wrong}
