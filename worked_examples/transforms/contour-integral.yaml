title: Contour integrals
problems:
  - title: Two poles inside and one outside
    solve: contour-integral
    F: (s + 2)/(s^2 (s - 1)(s + 4))
    radius: 2
    answer: -j*pi/20
  - title: A periodic denominator
    solve: contour-integral
    F: z/cos(z)
    center: 1
    radius: 2
    answer: -j*pi^2
  - title: Poles on the path
    solve: contour-integral
    F: 1/(z^2 + z + 1)
    radius: 1
    answer: none
