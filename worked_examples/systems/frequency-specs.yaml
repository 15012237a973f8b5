title: Resonant peak and bandwidth
problems:
  - title: A lightly damped pair
    solve: frequency-specs
    G: 5/(s^2 + 2s + 5)
    answer: {peak: 5/4, peak_frequency: sqrt(3), bandwidth: sqrt(3 + sqrt(34))}
  - title: The standard second-order system
    solve: frequency-specs
    G: omega_n^2/(s^2 + 2 zeta omega_n s + omega_n^2)
    answer:
      peak: 1/(2 zeta sqrt(1 - zeta^2))
      peak_frequency: omega_n sqrt(1 - 2 zeta^2)
      bandwidth: omega_n sqrt(1 - 2 zeta^2 + sqrt(2 - 4 zeta^2 + 4 zeta^4))
  - title: A sampled resonator
    solve: frequency-specs
    G: z/(2z^2 - 2z + 1)
    answer: {peak: sqrt(2), peak_frequency: acos(3/4)}
