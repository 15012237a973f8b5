title: Matrix exponential
problems:
  - title: Two real modes
    solve: matrix-exp
    A: [0 1; -3 -4]
    answer: [(3exp(-t) - exp(-3t))/2, (exp(-t) - exp(-3t))/2; 3(exp(-3t) - exp(-t))/2, (3exp(-3t) - exp(-t))/2]
  - title: A damped oscillator
    solve: matrix-exp
    method: jordan
    A: [0 1; -2 -2]
    answer: [exp(-t)*(cos(t) + sin(t)), exp(-t)*sin(t); -2exp(-t)*sin(t), exp(-t)*(cos(t) - sin(t))]
  - title: A double eigenvalue
    solve: matrix-exp
    method: cayley-hamilton
    A: [0 1 0; 0 0 1; 0 -1 -2]
    answer: [1, 2 - (t + 2)exp(-t), 1 - (t + 1)exp(-t); 0, (t + 1)exp(-t), t*exp(-t); 0, -t*exp(-t), (1 - t)exp(-t)]
  - title: A chain of integrators
    solve: matrix-exp
    method: series
    A: [0 a 0; 0 0 b; 0 0 0]
    answer: [1, a*t, a*b*t^2/2; 0, 1, b*t; 0, 0, 1]
