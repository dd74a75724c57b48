# An experiment as a file: zouban bench --config examples/study.yaml
version: 1
generate:
  students: [180, 450]
  mode: [3+1+2, 6c3]
  seeds: [1, 2]
solvers:
  - ./anneal
  - vns[effort=[0.25,1]]
  - exact
runs: 3
seed: 1
timeLimit: 10
timeLimits: { exact: 60 }
