author: Ada
problems:
  - solve: inverse-z
    X: z/(z - 1/3)
    answer: 3^(-k)
