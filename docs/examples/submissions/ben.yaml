author: Ben
problems:
  - solve: inverse-z
    X: z/(z - 1/3)
    answer: 0.333^k
