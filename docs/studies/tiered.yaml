version: 1
suite: tiered
solvers: [exact, vns]
runs: 3
timeLimit: 20
