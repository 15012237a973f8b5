title: Difference equations
problems:
  - title: Backward shifts, with an input
    solve: difference-equation
    equation: y(k) - 3y(k-1)/4 + y(k-2)/8 = x(k)
    initial: y(-1) = 1, y(-2) = 0
    input: "1"
    answer: 8/3 - (1/2)^k + (1/4)^k/12
  - title: Resonance, by the classical method
    solve: difference-equation
    method: classical
    equation: x(n+2) - 5x(n+1) + 6x(n) = 2^n
    initial: x(0) = 1, x(2) = 0
    answer: (1 - n/2)*2^n
  - title: A loan, with the debt left as a symbol
    solve: difference-equation
    equation: y(k+1) = a*y(k) - b
    answer: a^k*y(0) - b*(a^k - 1)/(a - 1)
  - title: Coefficients that depend on k
    solve: difference-equation
    equation: (k+1)*y(k+1) - k*y(k) = 2k + 1
    initial: y(0) = 3
    answer: k + 3delta(k)
