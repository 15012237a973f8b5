title: Homework 3
course: Digital control
problems:
  - id: 1
    solve: inverse-z
    X: z/((z - 1)(z - 0.5)^2)
    points: 4
  - id: 2
    solve: jordan
    A: [2 1; 0 2]
    points: 2
  - id: 3
    text: Place both poles of the double integrator at $s = -2$.
    solve: place
    A: [0 1; 0 0]
    B: [0; 1]
    poles: -2, -2
    points: 4
