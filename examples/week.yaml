# A school's rules for its week. Days and periods count from 1, and every key is optional.
week:
  days: 5
  periods: 8
  electives: 4
  compulsory: { 语文: 5, 数学: 5, 英语: 5, 体育: 2 }
  blocked:
    - { day: 5, periods: [7, 8] }
    - { subject: 数学, day: 3, periods: [1, 2, 3, 4] }
    - { teacher: 语文教师甲, day: 2, periods: [5, 6, 7, 8] }
  fixed:
    - { lesson: 班会, day: 1, period: 8 }
  doubles: { 语文: 1 }
  mostDaily: 4
