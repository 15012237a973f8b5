title: Convolution
problems:
  - title: Two sequences, by their transforms
    solve: convolve
    x1: k
    x2: (1/3)^k
    answer: 3k/2 - 3/4 + 3(1/3)^k/4
  - title: The convolution sum
    solve: convolve
    method: direct
    x1: a^n
    x2: b^n
    answer: (a^(n + 1) - b^(n + 1))/(a - b)
  - title: A pulse through a lag
    solve: convolve
    method: direct
    x1: step(t) - step(t - 1)
    x2: e^(-2t)
    answer: (1 - e^(-2t))/2 - (1 - e^(-2(t - 1)))*step(t - 1)/2
