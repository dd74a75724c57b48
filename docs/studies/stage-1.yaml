# Forming admin classes, by the paper's model and by the grouped one.
version: 1
suite: quick
solvers: [vns]
admin: true
runs: 1
timeLimit: 20
