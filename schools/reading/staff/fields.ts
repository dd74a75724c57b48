// The fields of a staff list. Kept apart from its reader, because the command line needs only their names.

export const STAFF_FIELDS = {
  name: ["name", "姓名"],
  subject: ["subject", "学科"],
  classes: ["classes taught now", "现任教班级"],
  heads: ["class headed", "班主任"],
  most: ["most sections", "最多班数"],
  tiers: ["tiers", "层次"],
  grade: ["grade", "年级"],
  id: ["id", "工号"],
} as const;

export type StaffRole = keyof typeof STAFF_FIELDS;

/** Each by its heading, its letter or its number from 1, or as `none`. Names may stand in several, joined by `+`. */
export type StaffColumns = { readonly [role in StaffRole]?: string };
