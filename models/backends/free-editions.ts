// The free editions of CPLEX and Gurobi, which refuse large models.
import { range } from "../../support/arrays.js";
import { LinearModel } from "../linear/linear-model.js";
import { TooLarge } from "../linear/model-size.js";
import { type Backend, UNLIMITED } from "./backend.js";

/** The most rows, and the most variables, that each takes. */
export const FREE_EDITIONS: Readonly<Record<string, { title: string; most: number } | undefined>> = {
  cplex: { title: "CPLEX's Community Edition", most: 1000 },
  gurobi: { title: "Gurobi's size-limited licence", most: 2000 },
};

export function refusal(name: string, { rowCount, variableCount }: LinearModel, isWhole = true): TooLarge {
  const { title, most } = FREE_EDITIONS[name]!;
  const size = `${isWhole ? "" : "at least "}${rowCount} rows and ${variableCount} columns`;
  return new TooLarge(`the model has ${size}, and ${title} takes at most ${most} of each`);
}

/** Asks the solver itself, with a model that is one variable too wide. */
export async function isSizeLimited(name: string, backend: Backend): Promise<boolean> {
  if (!FREE_EDITIONS[name]) return false;
  const model = new LinearModel("min", 1);
  for (const variable of range(FREE_EDITIONS[name].most + 1)) model.addVariable(`x_${variable}`, { upper: 1, cost: 1 });
  try {
    await backend(model, UNLIMITED);
    return false;
  } catch (error) {
    if (error instanceof TooLarge) return true;
    throw error;
  }
}
