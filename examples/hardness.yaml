generate:
  students: [120, 240, 480, 960]
  classes: [3, 6, 12]
  mode: 6c3
  seeds: [1, 2, 3, 4, 5]
solvers: [exact, mip, vns]
labels: { mip: HiGHS }
runs: 3
timeLimit: 20
