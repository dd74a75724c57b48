# The paper's methods and ours.
version: 1
suite: paper
solvers: [exact, vns, vns-paper, mip, mip-paper]
runs: 10
timeLimit: 20
