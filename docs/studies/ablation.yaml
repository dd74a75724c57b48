# The parts of vns, on seeds that had no part in any tuning: ordinary schools, rare subjects, and many courses.
version: 1
generate:
  - { students: [270, 540], mode: 7c3, grouping: random, sizes: uneven, seeds: [7101, 7102, 7103, 7104, 7105, 7106] }
  - students: 180
    classes: 4
    extraRooms: 5
    mode: 10c3
    popularity: uniform
    sizes: uneven
    grouping: random
    teacherSlack: 1
    seeds: [7101, 7102, 7103, 7104, 7105, 7106, 7107, 7108]
  - students: 360
    classes: 8
    extraRooms: 7
    mode: 6c3
    tiered: [[physics, chemistry, biology, politics, history, geography]]
    tierCount: 3
    sizes: uneven
    grouping: random
    seeds: [7101, 7102, 7103, 7104]
solvers: ["vns[without=[none,flip,swap,chain,sketch,shaking,bounds,penalties,menus,tidy]]"]
runs: 4
timeLimit: 20
