# Frozen: matrices from CSV files, as an input, under let and as an answer.
problems:
  - {id: commas, solve: inverse, A: commas.csv, answer: {inverse: declared.csv}}
  - {id: semicolons, solve: inverse, A: semicolons.csv, answer: [1 20; 0 10]}
  - {id: let, solve: evaluate, expression: 10M, let: {M: commas.csv}, answer: [10 -20; 0 1]}
