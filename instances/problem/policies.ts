import { SLOT_COUNT } from "./instance.js";

/** How admin classes are formed, with the names that schools use. */
export const POLICIES = {
  "most-fixed": { chinese: "固定科目最多", leastFixed: 0 },
  "three-first": { chinese: "优先三科成班", leastFixed: 0 },
  "fix-two": { chinese: "定二走一", leastFixed: 2 },
  "fix-one": { chinese: "定一走二", leastFixed: 1 },
  /** Not by fixed subjects at all: the classes of the best plan for both stages. */
  "fewest-moves": { chinese: "走班最少", leastFixed: 0 },
} as const;

export type Policy = keyof typeof POLICIES;
export const POLICY_NAMES = Object.keys(POLICIES) as Policy[];

/** What admin classes must fix, where they are chosen together with the sections. */
export interface FixingTarget {
  /** Over all classes. */
  readonly fixedSubjects: number;
  /** In each class. */
  readonly leastFixed: number;
  readonly threeSubjectClasses: number;
}

export function fixingAtLeast(fixedSubjects = 0): FixingTarget {
  return { fixedSubjects, leastFixed: 0, threeSubjectClasses: 0 };
}

/** By how many subjects and classes the target is missed, given the number that each class fixes. */
export function missOf(target: FixingTarget, counts: readonly number[]): number {
  let [subjects, classes, miss] = [target.fixedSubjects, target.threeSubjectClasses, 0];
  for (const count of counts) {
    subjects -= count;
    if (count === SLOT_COUNT) classes--;
    miss += Math.max(0, target.leastFixed - count);
  }
  return miss + Math.max(0, subjects) + Math.max(0, classes);
}
