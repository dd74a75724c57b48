// One round of a published plan, fitted to the students as they are now.
import { PROBLEMS } from "../../instances/checker/problems.js";
import type { Instance, Plan, Student } from "../../instances/problem/instance.js";
import { within } from "../../models/backends/backend.js";
import { resultOf, type SolveResult, withPlan } from "../../run/solve.js";
import { entryOf } from "../../support/arrays.js";
import { choicesKey } from "./match-students.js";
import { refit } from "./refit.js";

/** By present id. */
type Earlier = ReadonlyMap<string, Student>;

/** Those who have joined, or changed their choices or their class. */
export function concernedIn({ students }: Instance, earlier: Earlier): Set<string> {
  const isSame = (now: Student, old?: Student): boolean =>
    !!old && old.class === now.class && choicesKey(old) === choicesKey(now);
  return new Set(students.flatMap((now) => (isSame(now, earlier.get(now.id)) ? [] : now.id)));
}

/** With the students under their present ids, and without those who have left. */
export function underPresentIds(plan: Plan, earlier: Earlier): Plan {
  return {
    ...plan,
    assignments: Object.fromEntries([...earlier].map(([id, old]) => [id, entryOf(plan.assignments, old.id)!])),
  };
}

/** Those whose room differs in some slot. */
export function reseated(before: Plan, after: Plan): string[] {
  return Object.keys(before.assignments).filter((id) =>
    before.assignments[id].some((room, slot) => entryOf(after.assignments, id)![slot] !== room),
  );
}

/** Null if there is no plan, or none in time. The result is never called optimal: a plan made afresh may well be cheaper. */
export async function replan(
  instance: Instance,
  published: Plan,
  concerned: ReadonlySet<string>,
  seconds: number,
): Promise<{ result: SolveResult; isProven: boolean } | null> {
  const start = process.cpuUsage();
  const found = await refit(instance, published, concerned, within(seconds));
  if (!found) return null;
  const { user, system } = process.cpuUsage(start);
  const blank = resultOf(PROBLEMS.teaching, instance, "--from", [], null, 0);
  return {
    result: withPlan({ ...blank, cpuSeconds: (user + system) / 1e6 }, instance, found.plan),
    isProven: found.isProven,
  };
}
