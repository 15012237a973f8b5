title: Matrix power
problems:
  - title: A singular matrix
    solve: matrix-power
    A: [0 1 0; 0 0 1; 0 0 2]
    answer: [delta(k), delta(k-1), (2^k - delta(k) - 2delta(k-1))/4; 0, delta(k), (2^k - delta(k))/2; 0, 0, 2^k]
  - title: A double eigenvalue
    solve: matrix-power
    method: jordan
    A: [0 1; -4 4]
    answer: [(1 - k)*2^k, k*2^(k-1); -k*2^(k+1), (1 + k)*2^k]
  - title: A growing rotation
    solve: matrix-power
    method: cayley-hamilton
    A: [1 -1; 1 1]
    answer: [2^(k/2)*cos(pi*k/4), -2^(k/2)*sin(pi*k/4); 2^(k/2)*sin(pi*k/4), 2^(k/2)*cos(pi*k/4)]
