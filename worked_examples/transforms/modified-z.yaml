title: Modified z-transform
problems:
  - title: A lag behind a zero-order hold
    solve: modified-z
    G: a/(s + a)
    T: T
    hold: zoh
    answer: ((1 - e^(-amT))z + e^(-amT) - e^(-aT))/(z(z - e^(-aT)))
  - title: A damped sine
    solve: modified-z
    G: b/((s + a)^2 + b^2)
    T: T
    answer: e^(-amT)(z sin(bmT) + e^(-aT) sin((1 - m)bT))/(z^2 - 2z e^(-aT) cos(bT) + e^(-2aT))
  - title: Halfway between the samples, with a delay, by the table
    solve: modified-z
    method: table
    G: e^(-0.25s)/(s + 2)^2
    T: 1
    m: 1/2
    answer: e^(-1/2)(z + 3e^(-2))/(4(z - e^(-2))^2)
