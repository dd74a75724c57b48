version: 1
suite: scale
solvers: [exact, vns]
runs: 3
timeLimit: 20
