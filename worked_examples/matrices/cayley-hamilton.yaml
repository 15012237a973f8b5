title: The Cayley-Hamilton theorem
problems:
  - title: The theorem, and the inverse from it
    solve: cayley-hamilton
    A: [1 1 0; 0 2 1; 1 0 1]
    answer: lambda^3 - 4 lambda^2 + 5 lambda - 3
  - title: A power by one division
    solve: cayley-hamilton
    A: [0 1; -2 -3]
    power: 5
    answer:
      power: [30 31; -62 -63]
  - title: Fibonacci numbers by squaring
    solve: cayley-hamilton
    A: [1 1; 1 0]
    power: 20
    answer:
      power: [10946 6765; 6765 4181]
