version: 1
suite: hard
solvers: [exact, vns]
runs: 3
timeLimit: 20
