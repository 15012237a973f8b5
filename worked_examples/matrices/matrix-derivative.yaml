title: Derivative of a matrix
problems:
  - title: Entry by entry
    solve: matrix-derivative
    A: [t^2, t*e^(-2t); sin(3t), 4]
    answer: [2t, (1 - 2t)e^(-2t); 3cos(3t), 0]
  - title: The derivative of an inverse
    solve: matrix-derivative
    of: inverse
    A: [1 t; -t 1]
    answer: "[-2t, t^2 - 1; 1 - t^2, -2t]/(t^2 + 1)^2"
  - title: An integral
    solve: matrix-derivative
    of: integral
    A: [3t^2 + 1, t*e^(-t); e^(-t)cos(2t), 1/(t + 2)]
    answer: [t^3 + t, -(t + 1)e^(-t); e^(-t)(2sin(2t) - cos(2t))/5, ln(t + 2)]
