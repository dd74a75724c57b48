version: 1
suite: tuning
solvers: ["vns[without=[none,swap,trade,chain,shaking,bounds,penalties,menus,courses,tidy]]"]
runs: 3
timeLimit: 20
