# The resources of the made-up school in roster.csv. Every key is optional.
version: 1
extraRooms: 1
minSize: 25
maxSize: 48
teachers: { 物理: 2, 化学: 2, 生物: 2, 政治: 1, 历史: 1, 地理: 2 }
required:
  高二(1)班: [物理]
