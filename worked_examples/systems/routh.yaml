title: Routh's stability test
problems:
  - title: A zero in the first column
    solve: routh
    p: s^4 + 2s^3 + 2s^2 + 4s + 5
    answer: {stable: false, rhp: 2, axis: 0, lhp: 2}
  - title: Where a small ε would hide the roots on the axis
    solve: routh
    p: s^6 + s^5 + 5s^4 + 5s^3 + 6s^2 + 4s + 8
    answer: {stable: false, rhp: 2, axis: 2, lhp: 2}
  - title: A gain that must be neither too small nor too large
    solve: routh
    p: s(s - 1)(s^2 + 5s + 20) + K(s + 1)
    gain: K
    answer: 42 - 2sqrt(41) < K < 42 + 2sqrt(41)
  - title: A gain among other parameters
    solve: routh
    p: s(s + a)(s + 2) + K
    gain: K
    assume: a > 0
    answer: 0 < K < 2a(a + 2)
