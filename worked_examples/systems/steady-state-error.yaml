title: Steady-state error
problems:
  - title: A gain that the loop limits
    solve: steady-state-error
    G: K/(s(s + 1)(s + 4))
    input: ramp
    answer: {error: 4/K, type: 1, Kv: K/4}
  - title: A sampled loop and a polynomial input
    solve: steady-state-error
    G: (2z - 1)/(2(z - 1)^2)
    input: 3 + k^2
    answer: {error: 4, Ka: 1/2}
  - title: An unstable loop has no steady state
    solve: steady-state-error
    G: 30/(s(s + 1)(s + 4))
    answer: none
