# The parts of exact, on seeds that had no part in any tuning: large schools, few rooms, and rare subjects.
version: 1
generate:
  - { students: 540, mode: 6c3, grouping: random, seeds: [7201, 7202, 7203, 7204, 7205, 7206] }
  - students: 180
    classes: 4
    mode: 7c3
    sizes: uneven
    grouping: random
    teacherSlack: 1
    seeds: [7201, 7202, 7203, 7204, 7205, 7206]
  - students: 180
    classes: 4
    extraRooms: 5
    mode: 10c3
    popularity: uniform
    sizes: uneven
    grouping: random
    teacherSlack: 1
    seeds: [7201, 7202, 7203, 7204, 7205, 7206]
solvers: ["exact[without=[none,menus,courses,slots,patterns]]"]
timeLimit: 8
