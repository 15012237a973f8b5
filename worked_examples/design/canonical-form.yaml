title: Controllable canonical form
problems:
  - title: One input
    solve: canonical-form
    A: [1 2; 3 -1]
    B: [1; 1]
    answer:
      T: [3 1; 2 1]
      A: [0 1; 7 0]
  - title: Three inputs, of which one adds nothing
    solve: canonical-form
    A: [1 1 0; 0 1 1; 1 0 2]
    B: [0 0 0; 1 2 0; 0 0 1]
    answer:
      A: [0 1 0; -1 2 1; 1 0 2]
      indices: [2, 0, 1]
