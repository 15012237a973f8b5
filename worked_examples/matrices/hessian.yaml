title: Hessian
problems:
  - title: A cubic
    solve: hessian
    f: x1^3 - 2 x1 x2^2 + 5 x2
    variables: x1, x2
    answer:
      hessian: [6x1, -4x2; -4x2, -4x1]
      gradient: [3x1^2 - 2x2^2; 5 - 4x1*x2]
  - title: Products and the chain rule
    solve: hessian
    f: x e^(-x y)
    variables: x, y
    answer: [y(x*y - 2)e^(-x*y), x(x*y - 2)e^(-x*y); x(x*y - 2)e^(-x*y), x^3*e^(-x*y)]
