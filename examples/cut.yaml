generate: { students: 270, seeds: [1, 2, 3, 4, 5, 6, 7, 8] }
solvers: ["mip[backend=[highs,cplex]]", "./cut.mjs[backend=[highs,cplex]]"]
exactRuns: 3
timeLimit: 3
