import { entryOf } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import { type Course, courseName } from "./courses.js";

/** The standard subject ids, in the order in which schools list them, with their Chinese names. */
export const STANDARD_SUBJECTS = {
  physics: "物理",
  chemistry: "化学",
  biology: "生物",
  politics: "政治",
  history: "历史",
  geography: "地理",
  technology: "技术",
} as const;

export type StandardSubject = keyof typeof STANDARD_SUBJECTS;
export const STANDARD_SUBJECT_IDS = Object.keys(STANDARD_SUBJECTS) as StandardSubject[];

/** What every class is taught at home. */
export const COMPULSORY_SUBJECTS = { chinese: "语文", mathematics: "数学", english: "英语", pe: "体育" } as const;

const CHINESE_NAMES: Readonly<Record<string, string>> = { ...STANDARD_SUBJECTS, ...COMPULSORY_SUBJECTS };

/** As a school writes it, such as 物理A. */
export function chineseName({ subject, tier }: Course): string {
  return (entryOf(CHINESE_NAMES, subject) ?? subject) + (tier ?? "");
}

/** Of a course or, by its id, of a whole subject. */
export function nameIn(course: Course | string, say: Say): string {
  const own = typeof course === "string" ? { subject: course, tier: null } : course;
  return say(courseName(own), chineseName(own));
}

/** Every way to pick `size` of the items, each in the items' order. */
export function subsetsOf<T>(items: readonly T[], size: number): T[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => subsetsOf(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}
