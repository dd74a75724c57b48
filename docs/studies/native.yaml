# Our proof against the grouped model on native solvers, which need their Python packages.
version: 1
suite: paper
solvers: [exact, "mip[backend=[cplex,scip,highspy]]"]
exactRuns: 3
timeLimit: 20
