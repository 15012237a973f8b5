# A problem for each example in docs/operations.md. Its title quotes the example.
problems:
  - {title: "sin(z)", solve: argument-principle, F: sin(z), radius: 4, answer: 3}
  - {title: "u = 1/2 or re(w) = 1/2", solve: bilinear-map, map: 1/(s + 1), radius: 1,
     answer: {line: u = 1/2}}
  - {title: "u = 1/2 or re(w) = 1/2", solve: bilinear-map, map: 1/(s + 1), radius: 1,
     answer: {line: re(w) = 1/2}}
  - {title: "sin(z) or 1 - exp(-s)", solve: contour-integral, F: 1/sin(z), radius: 1, answer: 2pi j}
  - {title: "sin(z) or 1 - exp(-s)", solve: contour-integral, F: 1/(1 - exp(-s)), radius: 1,
     answer: 2pi j}
  - {title: "[1, 2, 3]", solve: convolve, x1: "[1, 2, 3]", x2: "[1, 1]",
     answer: delta(k) + 3delta(k - 1) + 5delta(k - 2) + 3delta(k - 3)}
  - title: y(k+2) - y(k) = u(k)
    solve: difference-equation
    equation: y(k+2) - y(k) = u(k)
    input: 2
    initial: y(0) = 0, y(1) = 0
    answer: k - 1/2 + (-1)^k/2
  - title: y(0) = 1, y(1) = 0
    solve: difference-equation
    equation: y(k+2) = y(k)
    initial: y(0) = 1, y(1) = 0
    answer: (1 + (-1)^k)/2
  - title: 1/2 < abs(z) < 2
    solve: inverse-z
    X: z/(z - 1/2) - z/(z - 2)
    roc: 1/2 < abs(z) < 2
    answer: (1/2)^k step(k) + 2^k step(-k - 1)
  - {title: "that of z^2 exp(1/z)", solve: laurent, F: z^2 exp(1/z), at: 0, terms: 4,
     answer: z^2 + z + 1/2 + 1/(6z)}
  - {title: "m >= 1/4", solve: modified-z, G: exp(-s/4)/s, T: 1, assume: m >= 1/4, answer: 1/(z - 1)}
  - {title: "y'' + 4y = u", solve: ode, equation: "y'' + 4y = u", input: 4,
     initial: "y(0) = 0, y'(0) = 0", answer: 1 - cos(2t)}
  - title: y(0) = 1, y'(0) = 0
    solve: ode
    equation: y'' + 4y = 0
    initial: y(0) = 1, y'(0) = 0
    answer: cos(2t)
  - {title: "1/(z - exp(s))", solve: residue, F: 1/(z - exp(s)), var: s, at: log(z), answer: -1/z}
  - {title: "exp(1/z)/(1 - z)", solve: residue, F: exp(1/z)/(1 - z), at: 0, answer: e - 1}
  - {title: "2T < L <= 3T", solve: sampled-z, G: exp(-L s)/s, T: T, assume: 2T < L <= 3T,
     answer: z^-2/(z - 1)}
  - {title: "[1, 2, 3]", solve: z-transform, x: "[1, 2, 3]", answer: 1 + 2/z + 3/z^2}
  - {title: "1/k", solve: z-transform, x: 1/k, answer: log(z/(z - 1))}
  - {title: "inv(T) A T", solve: evaluate, expression: inv(T) A T,
     let: {A: "[1 1; 0 2]", T: "[1 1; 0 1]"}, answer: "[1 0; 0 2]"}
  - {title: "x1, x2", solve: hessian, f: x1^2 x2, variables: "x1, x2", answer: "[2x2, 2x1; 2x1, 0]"}
  - {title: "x1, x2", solve: jacobian, f: x1^2 x2, variables: "x1, x2", answer: "[2x1*x2, x1^2]"}
  - {title: "sin(a) = 0", solve: rank, A: "[sin(a)]", answer: 1}
  - {title: "z for discrete time", solve: resolvent, A: 2, var: z, answer: 1/(z - 2)}
  - {title: "(exp(x) - 1)/x", solve: matrix-function, A: "[0 1; 0 0]", f: (exp(x) - 1)/x,
     answer: "[1 1/2; 0 1]"}
  - title: E = R - H*Y, Y = G*E
    solve: block-diagram
    equations: E = R - H*Y, Y = G*E
    input: R
    output: Y
    answer: G/(1 + G*H)
  - {title: "u1, u2", solve: state-space, equations: "y' = u1 + 2u2", inputs: "u1, u2", outputs: y,
     answer: {B: "[1 2]"}}
  - title: y, y' or x1 + x2
    solve: state-space
    equations: y'' = u
    inputs: u
    outputs: y, y'
    answer: {C: "[1 0; 0 1]"}
  - title: y, y' or x1 + x2
    solve: state-space
    equations: x1' = x2, x2' = u
    inputs: u
    outputs: x1 + x2
    answer: {C: "[1 1]"}
  - title: y, y'
    solve: state-space
    equations: y'' = u
    inputs: u
    outputs: y
    states: y, y'
    answer: {A: "[0 1; 0 0]"}
  - title: y = 0, u = 0
    solve: state-space
    equations: y'' + sin(y) = u
    inputs: u
    outputs: y
    at: y = 0, u = 0
    answer: {A: "[0 1; -1 0]"}
  - {title: "y'' + 3y' = u' + u", solve: transfer-function, equation: "y'' + 3y' = u' + u",
     answer: (s + 1)/(s^2 + 3s)}
  - {title: "inv(A B) = inv(B) inv(A)", solve: identity, claim: inv(A B) = inv(B) inv(A),
     matrices: "A: n x n, B: n x n", answer: true}
  - {title: "A: n x n, B: n x m", solve: identity, claim: (A B)' = B' A',
     matrices: "A: n x n, B: n x m", answer: true}
  - {solve: routh, title: 1 + K/(s(s + 2)) = 0, p: 1 + K/(s(s + 2)) = 0, gain: K, answer: {range: K > 0}}
  - {solve: jury, title: 1 + K/(z - 1) = 0, p: 1 + K/(z - 1) = 0, gain: K, answer: {range: 0 < K < 2}}
