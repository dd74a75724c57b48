import { recognise } from "../../instances/library/library.js";
import { type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import { attempt } from "../../support/errors.js";
import { note } from "./output.js";

/** Says so if a checked plan beats the library's best. `instance` is as its problem poses it. */
export function noteRecord(instance: Instance, objective: number | null): void {
  // A damaged copy of the library must not spoil a result.
  const entry = objective === null ? null : attempt(() => recognise(instance));
  if (!entry || entry.best === null || objective! > entry.best - TOLERANCE) return;
  const beaten = `this plan of ${objective} beats the library's ${entry.best} for ${entry.name}`;
  if (objective! > entry.bound - TOLERANCE) return note(`NEW BEST: ${beaten}. "zouban library record" takes it in.`);
  note(`ERROR: ${beaten}, and refutes its bound of ${entry.bound}. Please report this, with the plan.`);
}
