title: Matrix arithmetic
problems:
  - title: A change of basis
    solve: evaluate
    expression: inv(T) A T
    let:
      A: [0 1; -2 -3]
      T: [1 1; -1 -2]
    answer: [-1 0; 0 -2]
  - title: The left side of a Lyapunov equation
    solve: evaluate
    expression: A'P + PA + I
    let:
      A: [0 1; -1 -1]
      P: [3/2 1/2; 1/2 1]
    answer: [0 0; 0 0]
  - title: A determinant and a trace
    solve: evaluate
    expression: det(sI - A) + tr(A^2)
    let:
      A: [1 2; 0 3]
    answer: s^2 - 4s + 13
