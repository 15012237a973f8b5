title: Observability
problems:
  - title: A speed sensor does not give the position
    solve: observability
    A: [0 1; 0 -3]
    C: [0 1]
    answer:
      observable: false
      hidden_modes: [0]
      detectable: false
  - title: A repeated eigenvalue that is hidden once
    solve: observability
    method: pbh
    A: [-1 1 0; 0 -1 0; 0 0 2]
    C: [0 1 1]
    answer:
      rank: 2
      hidden_modes: [-1]
      detectable: true
  - title: A sensor that may miss a mode
    solve: observability
    method: modal
    A: [0 1; -6 -5]
    C: [c 1]
    answer: true
  - title: A Gramian in discrete time
    solve: observability
    method: gramian
    time: discrete
    A: [1 0.5; 0 1]
    C: [1 0]
    answer: true
