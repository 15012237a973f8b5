title: Function of a matrix
problems:
  - title: A square root with a repeated eigenvalue
    solve: matrix-function
    A: [4 1 0; 0 4 0; 0 0 9]
    f: sqrt(x)
    answer: [2 1/4 0; 0 2 0; 0 0 3]
  - title: The logarithm of a scaled rotation
    solve: matrix-function
    method: jordan
    A: [1 -1; 1 1]
    f: log(x)
    answer: [log(2)/2, -pi/4; pi/4, log(2)/2]
  - title: A removable singularity
    solve: matrix-function
    A: [0 1; 0 -1]
    f: (exp(T*x) - 1)/x
    answer: [T, T - 1 + exp(-T); 0, 1 - exp(-T)]
