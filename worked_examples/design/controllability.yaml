title: Controllability
problems:
  - title: A hidden mode that decays
    solve: controllability
    A: [0 1 0; 0 0 1; -6 -11 -6]
    B: [0; 1; -3]
    answer:
      controllable: false
      rank: 2
      hidden_modes: [-3]
      stabilizable: true
  - title: The values at which a mode is lost
    solve: controllability
    method: pbh
    A: [0 1; -4 -5]
    B: [1; b]
    answer: true
  - title: A Jordan block driven in the middle
    solve: controllability
    method: modal
    time: discrete
    A: [2 1 0; 0 2 1; 0 0 2]
    B: [0; 1; 0]
    answer:
      hidden_modes: [2]
      stabilizable: false
  - title: The Gramian of an unstable plant
    solve: controllability
    method: gramian
    A: [0 1; 1 0]
    B: [1; 1]
    answer:
      controllable: false
      hidden_modes: [-1]
