title: Jacobian
problems:
  - title: A damped pendulum
    solve: jacobian
    f: x2; -a sin(x1) - b x2
    variables: x1, x2
    answer: [0, 1; -a*cos(x1), -b]
  - title: Range and bearing, in the denominator layout
    solve: jacobian
    f: sqrt(x^2 + y^2); y/x
    variables: x, y
    layout: denominator
    answer: [x/sqrt(x^2 + y^2), -y/x^2; y/sqrt(x^2 + y^2), 1/x]
