title: Linear systems
problems:
  - title: One solution
    solve: linear-system
    A: [2 1; 1 3]
    b: [1; 8]
    answer: [-1; 3]
  - title: The shortest of many solutions
    solve: linear-system
    A: [1 1 0; 0 1 1]
    b: [3; 0]
    answer: [2; 1; -1]
  - title: A line through four points
    solve: linear-system
    A: [1 -1; 1 0; 1 1; 1 2]
    b: [0; 1; 1; 3]
    answer: [4/5; 9/10]
  - title: Neither consistent nor independent
    solve: linear-system
    A: [1 2; 2 4]
    b: [1; 0]
    answer: [1/25; 2/25]
