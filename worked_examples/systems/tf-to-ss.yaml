title: Realisations
problems:
  - title: A direct term
    solve: tf-to-ss
    G: (4s^2 + 2s + 6)/(2s^2 + 6s + 10)
    form: controllable
    answer:
      A: [0 1; -5 -3]
      B: [0; 1]
      C: [-7 -5]
      D: 2
  - title: Observer form in discrete time
    solve: tf-to-ss
    G: (z^-1 + 0.4z^-2)/(1 - 0.9z^-1 + 0.2z^-2)
    form: observer
    answer:
      A: [0.9 1; -0.2 0]
      B: [1; 0.4]
      C: [1 0]
  - title: Diagonal form, answered with the poles in another order
    solve: tf-to-ss
    G: (s + 5)/(s^2 + 4s + 3)
    form: diagonal
    answer:
      A: [-3 0; 0 -1]
      B: [-1; 2]
      C: [1 1]
      D: 0
  - title: A repeated pole
    solve: tf-to-ss
    G: (s + 4)/((s + 2)^2 (s + 3))
    form: jordan
    answer:
      A: [-2 1 0; 0 -2 0; 0 0 -3]
      B: [0; 1; 1]
      C: [2 -1 1]
      D: 0
