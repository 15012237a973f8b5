title: Gain and phase margins
problems:
  - title: An integrator and two lags
    solve: margins
    G: 6/(s(s + 1)(s + 3))
    answer: {gain_margin: 2, phase_crossover: sqrt(3)}
  - title: A loop that is stable only between two gains
    solve: margins
    G: 100(s + 1)^2/(s^3 (s + 6)^2)
    answer: {gain_margin: 243/200, phase_crossover: 3}
  - title: A sampled integrator with a delay of one sample
    solve: margins
    G: 1/(2z(z - 1))
    answer: {gain_margin: 2, phase_crossover: pi/3, gain_crossover: acos(7/8)}
