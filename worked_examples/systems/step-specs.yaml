title: Overshoot and peak time
problems:
  - title: An underdamped pair
    solve: step-specs
    G: 26/(s^2 + 4s + 13)
    answer: {overshoot: exp(-2pi/3), peak_time: pi/3, zeta: 2/sqrt(13), omega_n: sqrt(13)}
  - title: A zero that makes real poles overshoot
    solve: step-specs
    G: (5s + 2)/((s + 1)(s + 2))
    answer: {overshoot: 9/16, peak_time: ln(8/3)}
  - title: A sampled loop
    solve: step-specs
    G: z/(2z^2 - 2z + 1)
    answer: {overshoot: 1/4, peak_time: 3}
