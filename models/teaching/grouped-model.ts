import type { Plan, Student } from "../../instances/problem/instance.js";
import type { Formulation } from "../linear/linear-model.js";
import type { BySection } from "../linear/positions.js";

/** Each function gives a variable. Slots count from 0, and a tiered subject needs its tier. */
export interface GroupedModel extends Formulation<Plan> {
  /** The students of one class and combination, who share their variables. */
  readonly groups: readonly (readonly Student[])[];
  /** 1 if the room teaches the subject in the slot. */
  readonly section: BySection;
  /** The students in that section. */
  readonly load: BySection;
  /** The seats by which that section falls below its room's `min`. */
  readonly shortfall: BySection;
  /** 1 if that section is free. Null where it cannot be, and where the instance has no rule that asks. */
  free(room: string, slot: number, subject: string, tier?: string | null): number | null;
  /** How many of this student's group take the subject in the slot. */
  takers(student: string, slot: number, subject: string): number;
  /** How many of those stay in their home room. */
  stayers(student: string, slot: number, subject: string): number;
  /** The subject's sections in the slot. */
  sectionsIn(slot: number, subject: string, tier?: string | null): number;
  /** The subject's sections in all slots. */
  sectionsOf(subject: string, tier?: string | null): number;
}
