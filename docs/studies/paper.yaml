# The paper's methods and ours, and the grouped model on native solvers. Those need their Python packages.
version: 1
suite: paper
solvers: [exact, vns, vns-paper, mip, "mip[backend=[cplex,scip,highspy]]", mip-paper]
runs: 10
timeLimit: 20
