// The free editions of CPLEX and Gurobi, which refuse large models.
import { range } from "../../support/arrays.js";
import { LinearModel, Outgrown } from "../linear/linear-model.js";
import { TooLarge } from "../linear/model-size.js";
import { type Backend, UNLIMITED } from "./backend.js";

/** The most rows, and the most variables, that each takes. */
const FREE_EDITIONS: Readonly<Record<string, { title: string; most: number } | undefined>> = {
  cplex: { title: "CPLEX's Community Edition", most: 1000 },
  gurobi: { title: "Gurobi's size-limited licence", most: 2000 },
};
/** A model of up to so many rows and variables is built in moments, and is left to the solver to refuse. */
const QUICKLY_BUILT = 10_000;

/** The back ends that this process has found to take any size. */
const licensed = new Set<string>();

export function refusal(name: string, { rowCount, variableCount }: LinearModel, isWhole = true): TooLarge {
  const { title, most } = FREE_EDITIONS[name]!;
  const size = `${isWhole ? "" : "at least "}${rowCount} rows and ${variableCount} columns`;
  return new TooLarge(`the model has ${size}, and ${title} takes at most ${most} of each`);
}

/** Asks the solver itself, with a model that is one variable too wide. */
export async function isSizeLimited(name: string, backend: Backend): Promise<boolean> {
  if (!FREE_EDITIONS[name]) return false;
  const model = new LinearModel("min");
  for (const variable of range(FREE_EDITIONS[name].most + 1)) model.addVariable(`x_${variable}`, { upper: 1, cost: 1 });
  try {
    await backend(model, UNLIMITED);
    return false;
  } catch (error) {
    if (error instanceof TooLarge) return true;
    throw error;
  }
}

/** Gives up early on a model that the back end would refuse. Building all of it could use up the limit, and pass for a time-out. */
export async function buildFor<Built>(name = "highs", backend: Backend, build: () => Built): Promise<Built> {
  if (!FREE_EDITIONS[name] || licensed.has(name)) return build();
  try {
    return LinearModel.upTo(QUICKLY_BUILT, build);
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error;
    if (await isSizeLimited(name, backend)) throw refusal(name, error.model, false);
    licensed.add(name);
    return build();
  }
}
