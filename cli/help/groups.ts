// The headings under which a command's help lists its flags. A flag has the same one in every command.

export const GROUPS = [
  [
    "Input",
    "输入",
    "from staff rooms settings config suite problem start instance certificate experiment only range steps",
  ],
  ["Students", "学生", "students like mode popularity grouping tiered tier-count"],
  [
    "What to plan",
    "排什么",
    "regroup policy balance tiers other-subjects whole free-sections fewest-mixed min-fixed front admin",
  ],
  [
    "Rooms and teachers",
    "教室与教师",
    "classes extra-rooms min-size max-size min-class-size max-class-size sizes required special-rooms shortfall-weight teachers teacher-slack other-teachers sections section-slack",
  ],
  ["The week", "周课表", "timetable fet timetable-limit"],
  [
    "Output",
    "输出",
    "out plan-out html plot model legend format history name family machine by markdown with-factors label columns pdf lang all-tables baselines json",
  ],
  ["Solvers", "求解", "solver time-limit seed runs exact-runs rounds backend effort without cold memory-limit"],
  ["Running", "运行", "jobs shard retry-failed rerun"],
  ["What counts as a regression", "何为退步", "time-threshold quality-threshold alpha"],
  [
    "Reading tables, if a message asks for it",
    "读表（提示需要时才用）",
    "sheet id-column name-column class-column grade-column school-column count-column subject-columns sex-column score-column " +
      "staff-sheet staff-columns ignore-subjects rooms-sheet room-columns grade encoding skip-rows keep-rows as-read",
  ],
] as const;
