title: Sampled feedback loops
problems:
  - title: A lag, read halfway between the samples
    solve: sampled-loop
    G: 1/(s + 1)
    T: 1
    m: 1/2
    terms: 4
    answer: (1 - e^(-1))/(z + 1 - 2e^(-1))
  - title: Two integrators with a sampler between them
    solve: sampled-loop
    G: [1/s, 1/s]
    T: 1
    terms: 6
    answer:
      closed: 1/(z^2 - 2z + 2)
      samples: [0, 0, 1, 3, 5, 5]
  - title: A digital controller and a slow sensor
    solve: sampled-loop
    G: 1/s
    H: 1/(s + 1)
    controller: z/(2z - 1)
    T: 1
    input: ramp
    terms: 4
    answer:
      samples: [0, 0, 1/2, (7 - e^(-1))/4]
