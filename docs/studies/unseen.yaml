# Seeds that had no part in any tuning.
version: 1
generate:
  students: [200, 450]
  mode: [3+1+2, 6c3, 7c3]
  grouping: random
  sizes: uneven
  seeds: [9001, 9002, 9003]
solvers: [exact, vns, vns-paper]
runs: 3
timeLimit: 20
