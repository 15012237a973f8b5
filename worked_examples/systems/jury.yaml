title: Jury's stability test
problems:
  - title: A regular table
    solve: jury
    p: 8z^4 - 2z^3 + 3z^2 + z - 1
    answer: {stable: true, outside: 0, circle: 0, inside: 4}
  - title: A singular table, with a root at 1 and a reciprocal pair
    solve: jury
    p: (z - 1)(2z^2 - 5z + 2)(z^2 + 1)(3z + 1)
    answer: {stable: false, outside: 1, circle: 3, inside: 2}
  - title: The range of a gain
    solve: jury
    p: z^3 - z^2 + 0.5z + K
    gain: K
    answer: -1/2 < K < (sqrt(3) - 1)/2
  - title: Through the bilinear map
    solve: jury
    method: bilinear
    p: z^3 + 3z^2 + z + 1
    answer: {stable: false, outside: 1, circle: 0, inside: 2}
