/** How admin classes are formed, with the names that schools use. */
export const POLICIES = {
  "most-fixed": { chinese: "固定科目最多", leastFixed: 0 },
  "three-first": { chinese: "优先三科成班", leastFixed: 0 },
  "fix-two": { chinese: "定二走一", leastFixed: 2 },
  "fix-one": { chinese: "定一走二", leastFixed: 1 },
} as const;

export type Policy = keyof typeof POLICIES;
export const POLICY_NAMES = Object.keys(POLICIES) as Policy[];
