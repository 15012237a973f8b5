title: Transfer function
problems:
  - title: A zero that hides an unstable pole
    solve: transfer-function
    G: (4s^2 - 4s - 8)/((s - 2)(s + 5)(s^2 + 2s + 2))
    answer:
      reduced: 4(s + 1)/((s + 5)(s^2 + 2s + 2))
      poles: [-5, -1 ± j]
      zeros: [-1]
      dc_gain: 2/5
      stable: true
  - title: From a differential equation
    solve: transfer-function
    equation: y''' + 5y'' + 4y' = 2u' + 6u
    answer: {reduced: 2(s + 3)/(s(s + 1)(s + 4)), dc_gain: inf, stable: false}
  - title: From a difference equation with a parameter
    solve: transfer-function
    equation: y(k) = a*y(k - 1) + (1 - a)*u(k - 1)
    answer: {reduced: (1 - a)/(z - a), dc_gain: 1}
  - title: From lists of coefficients
    solve: transfer-function
    num: [1 0.5]
    den: [1 -1 0.5]
    dt: 0.1
    answer: {poles: [1/2 ± j/2], dc_gain: 3, stable: true}
