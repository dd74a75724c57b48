# Schools like those of the suite `open`, from seeds that had no part in any tuning. The long search finds the plans to beat.
version: 1
generate:
  - students: 360
    classes: 8
    extraRooms: 7
    mode: 6c3
    tiered: [[physics, chemistry, biology, politics, history, geography]]
    tierCount: 3
    sizes: uneven
    grouping: random
    seeds: [7001, 7002, 7003, 7004, 7005, 7006, 7007, 7008]
solvers: ["vns[effort=max]", exact, "exact[without=slots]", "vns[effort=max,sketchSteps=150]"]
runs: 3
timeLimit: 15
timeLimits: { "vns[effort=max]": 1, "vns[effort=max,sketchSteps=150]": 10 }
