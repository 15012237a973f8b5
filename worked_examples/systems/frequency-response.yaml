title: Frequency response
problems:
  - title: A phase that leaves the fourth quadrant
    solve: frequency-response
    G: 4/((s + 1)(s + 4))
    answer:
      magnitude: 4/sqrt((1 + omega^2)(16 + omega^2))
      phase: -atan(omega) - atan(omega/4)
  - title: One frequency, from the poles and the zero
    solve: frequency-response
    G: 10(s + 2)/(s(s^2 + 2s + 5))
    omega: 2
    method: vectors
    answer:
      magnitude: 10 sqrt(2/17)
      phase: -pi/4 - atan(4)
  - title: A sampled lag
    solve: frequency-response
    G: z/(2z - 1)
    T: T
    answer:
      magnitude: 1/sqrt(5 - 4cos(omega T))
      phase: omega T - atan2(sin(omega T), cos(omega T) - 1/2)
