title: Transform of a product of sequences
problems:
  - title: The square of a ramp
    solve: z-product
    X1: z/(z - 1)^2
    X2: z/(z - 1)^2
    answer: z(z + 1)/(z - 1)^3
  - title: Damping a sine
    solve: z-product
    X1: z sin(bT)/(z^2 - 2z cos(bT) + 1)
    X2: z/(z - r)
    answer: r z sin(bT)/(z^2 - 2r z cos(bT) + r^2)
