title: Bilinear maps
problems:
  - title: A circle to a circle
    solve: bilinear-map
    map: (2z + j)/(z - 3)
    center: 1
    radius: 1
    answer: {center: -2 - 2j/3, radius: sqrt(37)/3}
  - title: The unit circle to the imaginary axis
    solve: bilinear-map
    map: (z - 1)/(z + 1)
    radius: 1
    answer:
      line: re(w) = 0
