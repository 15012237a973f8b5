title: Rank
problems:
  - title: A dependent row
    solve: rank
    A: [3 1 4 2; 2 1 3 1; 7 3 10 4]
    answer:
      rank: 2
      rref: [1 0 1 1; 0 1 1 -1; 0 0 0 0]
  - title: A zero in disguise
    solve: rank
    A: [1+sqrt(3), 2; 1, sqrt(3)-1]
    answer: 1
  - title: A pivot vanishes at two values, and the rank drops at one
    solve: rank
    A: [1 1 1 0; 1 a 1 0; 1 1 a+2 1]
    answer: 3
  - title: Two parameters
    solve: rank
    A: [a b; b a]
    answer: 2
