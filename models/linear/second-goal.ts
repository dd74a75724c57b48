// Searches among the solutions that are as cheap as a known one.
import type { LinearModel, Term } from "./linear-model.js";
import { marginOf } from "./margins.js";

export function capObjective(model: LinearModel, most: number): void {
  const terms = model.cost.map((cost, variable): Term => [cost, variable]);
  model.addRow("objective", terms, "<=", most + marginOf(model.step));
}

/** Turns the objective into a row, and minimises a goal that counts whole things in its place. */
export function minimiseInstead(model: LinearModel, objective: number, goal: readonly Term[]): void {
  capObjective(model, objective);
  model.cost.fill(0);
  for (const [cost, variable] of goal) model.cost[variable] += cost;
  model.step = 1;
}
