# Frozen: problems that reach the rule ids which the source puts together from parts.
problems:
  - {solve: c2d, method: matched, G: (s + 1)/(s + 2), T: 1}
  - {solve: evaluate, expression: det(A) rank(A) inv(A), let: {A: [1 2; 0 3]}}
  - {solve: pseudoinverse, method: left, A: [1; 1]}
  - {solve: pseudoinverse, method: right, A: [1 2]}
  - {solve: residue, F: exp(1/z), at: 0}
  - {solve: residue, method: laurent, F: exp(z)/z^2}
  - {solve: residue, method: partial-fractions, F: 1/(s(s + 1))}
  - {solve: contour-integral, F: 1/z, radius: 1}
  - {solve: z-transform, x: 2^k/(k + 1)}
  - {solve: z-transform, x: k step(k - 2)}
  - {solve: z-transform, x: cos(k + 1) - cos(k)}
  - {solve: z-transform, x: k^2 - (k - 1)^2 step(k - 1)}
  - {solve: partial-fractions, F: 1/(s^3 + a s + 1)}
