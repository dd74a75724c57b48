// The fields of a list of rooms. Kept apart from its reader, because the command line needs only their names.

export const ROOM_FIELDS = {
  name: ["room's name", "教室名称"],
  seats: ["seats", "座位数"],
  class: ["home class", "所属班级"],
  type: ["type of room", "教室类型"],
  may: ["subjects that it may teach", "可上科目"],
  not: ["subjects that it may not teach", "不可上科目"],
  usable: ["mark of whether it can be used", "是否可用"],
  building: ["building", "教学楼"],
  grade: ["grade", "年级"],
} as const;

export type RoomRole = keyof typeof ROOM_FIELDS;

/** Each by its heading, its letter or its number from 1, or as `none`. */
export type RoomColumns = { readonly [role in RoomRole]?: string };
