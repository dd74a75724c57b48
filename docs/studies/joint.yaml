version: 1
problem: joint
suite: joint
solvers: [exact, vns]
runs: 3
timeLimit: 20
