# Frozen: a problem for each error code that a file can earn.
problems:
  - {id: input, solve: jordan, A: [1 2]}
  - {id: unsupported, solve: partial-fractions, F: sin(s)}
  - {id: limit, solve: rank, A: 9^9^9^9}
