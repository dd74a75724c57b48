// Finds the row by which a wrong model has lost a valid solution.
import { withSlotsFrom } from "../../core/from-plan.js";
import { ORDERS } from "../../core/slotting.js";
import { problemNamed } from "../../instances/checker/problems.js";
import { type Instance, type Plan, TOLERANCE } from "../../instances/problem/instance.js";
import { signOf } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import type { Fixing, Formulation } from "../../models/linear/linear-model.js";
import { rowName } from "../../models/linear/model-files.js";
import type { ModelSolver } from "../../models/model-solver.js";
import type { LocalContext } from "./in-process.js";

/** The first row under which the context's start can no longer be had at its cost. Null if no row is to blame, or none can be found. */
export async function excludingRow(
  formulation: Formulation<unknown>,
  problem: ModelSolver["problem"] = "teaching",
  instance: Instance,
  { start, secondsLeft }: LocalContext<unknown>,
): Promise<string | null> {
  const { model } = formulation;
  if (!formulation.encode) return null;
  const cost = problemNamed(problem).check(instance, start).objective!;
  const admits = async (fixings: readonly Fixing[], rows: number): Promise<boolean> => {
    if (fixings.some(([variable, value]) => value < model.lower[variable] || value > model.upper[variable]))
      return false;
    const part = model.copy(rows);
    for (const [variable, value] of fixings) part.lower[variable] = part.upper[variable] = value;
    const { values, stopped } = await solveWithHighs(part, { secondsLeft });
    if (stopped) throw new Error("time ran out");
    return values !== null && signOf(model) * (part.objectiveAt(values) - cost) <= 100 * TOLERANCE;
  };

  // A row that breaks symmetry rightly excludes some orders of the slots, so the order that lasts longest counts.
  const twins = problem === "teaching" ? ORDERS.map((order) => withSlotsFrom(start as Plan, order)) : [start];
  let admitted = -1;
  for (const fixings of twins.map((twin) => formulation.encode!(twin))) {
    if (admitted === model.rowCount || !(await admits(fixings, admitted + 1))) continue;
    admitted++;
    for (let refused = model.rowCount + 1; refused - admitted > 1;) {
      const middle = (admitted + refused) >> 1;
      if (await admits(fixings, middle)) admitted = middle;
      else refused = middle;
    }
  }
  return admitted >= 0 && admitted < model.rowCount ? rowName(model, admitted) : null;
}
