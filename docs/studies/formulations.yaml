# Why the paper's model is the weaker: it, the same with tighter rows, the grouped one, and that with a cut.
version: 1
suite: quick
solvers: [mip-paper, ./linked.mjs, mip, ../../examples/cut.mjs]
exactRuns: 3
timeLimit: 20
