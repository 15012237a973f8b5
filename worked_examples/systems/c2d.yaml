title: Discrete equivalents
problems:
  - title: A motor behind a zero-order hold, with a singular A
    solve: c2d
    A: [0 1; 0 -2]
    B: [0; 1]
    C: [1 0]
    T: T
    answer:
      Ad: "[1, (1 - e^(-2T))/2; 0, e^(-2T)]"
      Bd: "[T/2 - (1 - e^(-2T))/4; (1 - e^(-2T))/2]"
  - title: A lag behind the triangle hold
    solve: c2d
    method: foh
    G: 1/(s + 1)
    T: 1
    answer: (e^(-1) z + 1 - 2e^(-1))/(z - e^(-1))
  - title: A lead compensator by Tustin's rule, exact at one frequency
    solve: c2d
    method: tustin
    G: (s + 1)/(s + 4)
    T: pi/4
    prewarp: 2
    answer: (3z - 1)/(6z + 2)
  - title: An oscillator by forward differences
    solve: c2d
    method: forward
    A: [0 1; -4 0]
    B: [0; 1]
    C: [1 0]
    T: 1/10
    answer:
      Ad: [1 1/10; -2/5 1]
  - title: The same by backward differences
    solve: c2d
    method: backward
    A: [0 1; -4 0]
    B: [0; 1]
    C: [1 0]
    T: 1/10
    answer:
      Ad: [25/26 5/52; -5/13 25/26]
  - title: Matching, with an integrator
    solve: c2d
    method: matched
    G: 2/(s(s + 2))
    T: 1/2
    answer: (1 - e^(-1))(z + 1)/(4(z - 1)(z - e^(-1)))
