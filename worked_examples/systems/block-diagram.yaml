title: Block diagram
problems:
  - title: Two loops that overlap
    solve: block-diagram
    equations:
      - E = R - H1*V
      - U = G1*E - H2*Y
      - V = G2*U
      - Y = G3*V
    input: R
    output: Y
    answer: G1*G2*G3/(1 + G1*G2*H1 + G2*G3*H2)
  - title: From a disturbance to the output
    solve: block-diagram
    equations:
      - E = R - Y
      - U = (2 + 4/s)*E
      - Y = (U + D)/(s + 1)
    input: D
    output: Y
    answer: s/(s^2 + 3s + 4)
  - title: A mode that the loop hides
    solve: block-diagram
    equations:
      - U = (s - 1)/(s + 2)*(R - Y)
      - Y = U/(s - 1)
    input: R
    output: Y
    answer: 1/(s + 3)
