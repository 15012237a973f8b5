title: z-transform of a sampled signal
problems:
  - title: A motor behind a zero-order hold
    solve: sampled-z
    G: K/(s(s + a))
    T: T
    hold: zoh
    assume: a > 0
    answer: K(T/(a(z - 1)) - (1 - e^(-aT))/(a^2 (z - e^(-aT))))
  - title: A complex pair
    solve: sampled-z
    G: (s + 3)/(s^2 + 2s + 5)
    T: T
    answer: z(z + e^(-T)(sin(2T) - cos(2T)))/(z^2 - 2z e^(-T) cos(2T) + e^(-2T))
  - title: A double pole, by residues
    solve: sampled-z
    method: residues
    G: 1/(s^2 (s + 1))
    T: T
    answer: T z/(z - 1)^2 - z/(z - 1) + z/(z - e^(-T))
  - title: A typed hold, and a delay of one and a half periods
    solve: sampled-z
    G: (1 - e^(-s)) e^(-1.5s)/(s(s + 1))
    T: 1
    answer: ((1 - e^(-1/2))z + e^(-1/2) - e^(-1))/(z^2 (z - e^(-1)))
