title: Pseudoinverse
problems:
  - title: Independent columns
    solve: pseudoinverse
    method: left
    A: [1 0; 1 1; 0 1]
    answer: [2/3 1/3 -1/3; -1/3 1/3 2/3]
  - title: A complex row
    solve: pseudoinverse
    method: right
    A: [1 2j]
    answer: [1/5; -2j/5]
  - title: Neither rows nor columns are independent
    solve: pseudoinverse
    method: rank-factorisation
    A: [1 0 1; 0 1 1; 1 1 2]
    answer: [5/9 -4/9 1/9; -4/9 5/9 1/9; 1/9 1/9 2/9]
