// Plans that bring their own admin classes, as solvers hold them.
import type { Instance, JointPlan } from "../instances/problem/instance.js";
import { withHomes } from "../instances/problem/numbering.js";
import { classIdsOf, formClasses, hasValidClasses, type Placement } from "./classes.js";
import type { IndexedInstance } from "./indexed-instance.js";
import { Ledger } from "./ledger.js";
import { seatStudents } from "./seating.js";
import type { Slotting } from "./slotting.js";

/** New classes, and a valid slotting for them. */
export interface Regrouping extends Slotting {
  readonly indexed: IndexedInstance;
  readonly cost: number;
}

/** Null if a class is outside its size range, or a student or a section is left without a seat or a teacher. */
export function regroupingOf(
  indexed: IndexedInstance,
  offerings: Int8Array,
  placements: readonly Placement[],
): Regrouping | null {
  const formed = { ...formClasses(indexed, placements), offerings: offerings.slice() };
  const ledger = new Ledger(formed.indexed, 0, 0);
  ledger.load(formed);
  return ledger.fits && hasValidClasses(formed.indexed) ? { ...formed, cost: ledger.cost } : null;
}

export function toJointPlan(instance: Instance, found: Regrouping): JointPlan {
  return withHomes(instance, seatStudents(instance, found.indexed, found), classIdsOf(instance, found.indexed));
}
