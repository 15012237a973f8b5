title: Complex numbers
problems:
  - title: A quotient in the second quadrant
    solve: complex
    value: (1 + 7j)/(3 - 4j)
    answer: {magnitude: sqrt(2), angle: 3pi/4, re: -1, im: 1}
  - title: A power and an exponential
    solve: complex
    value: (1 - j)^6 exp(j*pi/6)
    answer: {magnitude: 8, angle: 2pi/3}
  - title: A first-order lag at one frequency
    solve: complex
    value: 1/(1 + j*omega*T)
    answer:
      magnitude: 1/sqrt(1 + omega^2 T^2)
      angle: -atan(omega*T)
