version: 1
suite: tuning
solvers: [exact, vns]
runs: 3
timeLimit: 20
