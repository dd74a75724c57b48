import type { LinearModel } from "../linear/linear-model.js";

/** The most rows, and the most columns, that each takes. The solver enforces that; we only word its refusal. */
export const FREE_EDITIONS = {
  cplex: { title: "CPLEX's Community Edition", most: 1000 },
  gurobi: { title: "Gurobi's size-limited licence", most: 2000 },
};

/** Neither a crash nor a time-out: the solver never began. */
export class TooLarge extends Error {
  constructor(solver: keyof typeof FREE_EDITIONS, { rowCount, columnCount }: LinearModel) {
    const { title, most } = FREE_EDITIONS[solver];
    super(`the model has ${rowCount} rows and ${columnCount} columns, and ${title} takes at most ${most} of each`);
  }
}
