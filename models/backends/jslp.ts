// javascript-lp-solver: slow, but it shares no code with HiGHS, which makes it a second opinion on small models.
import jslp, { type Model } from "javascript-lp-solver";
import type { LinearModel } from "../linear/linear-model.js";
import { TooLarge } from "../linear/model-size.js";
import { INFEASIBLE, type MipAnswer, type MipRequest, optimalAnswer, stoppedAnswer } from "./backend.js";

// The package's types describe its CommonJS build; its ES module's default export is the solver itself.
const solver = jslp as unknown as typeof jslp.default;

/** Its tableau is dense. */
const MOST_TABLEAU_ENTRIES = 30_000_000;

export async function solveWithJslp(model: LinearModel, request: MipRequest): Promise<MipAnswer> {
  if ((model.rowCount + model.variableCount) * model.variableCount > MOST_TABLEAU_ENTRIES)
    throw new TooLarge(`a model of ${model.rowCount} rows and ${model.variableCount} columns is too large for jslp`);
  const problem = toJslpModel(model);
  const milliseconds = Math.max(1, request.secondsLeft() * 1000);
  const started = Date.now();
  const timeout = Number.isFinite(milliseconds) ? milliseconds : undefined;
  const result = solver.Solve({ ...problem, options: { timeout } }) as Record<string, unknown>;

  // It has no time-out status, and after a time-out it may call a fractional point feasible.
  const timedOut = Date.now() - started >= Math.floor(milliseconds) - 1;
  // When its simplex cycles it calls that node infeasible and goes on, after which it has proven nothing.
  const cycled = solver.lastSolvedModel?.messages.some((message) => String(message).startsWith("Cycle"));
  const point = model.names.map((_, variable) => Number(result[variableName(variable)] ?? 0));
  const values = result.feasible === true && model.admits(point) ? point : null;
  if (timedOut || cycled) return stoppedAnswer(model, values);
  if (result.feasible !== true) return INFEASIBLE;
  if (!values) throw new Error("jslp returned a point that breaks the model");
  return optimalAnswer(model, values, model.objectiveAt(values));
}

/** Results mix variables with keys such as `result` and `feasible`, so variables get names that cannot clash. */
const variableName = (variable: number): string => `v${variable}`;

function toJslpModel(model: LinearModel): Model {
  const constraints: Model["constraints"] = {};
  const variables = model.cost.map((cost, variable) => {
    const [lower, upper] = [model.lower[variable], model.upper[variable]];
    constraints[`b${variable}`] = lower !== 0 ? { min: lower, max: upper } : { max: upper };
    return { cost, [`b${variable}`]: 1 } as Record<string, number>;
  });
  model.relations.forEach((relation, row) => {
    constraints[`r${row}`] = { [{ "<=": "max", "=": "equal", ">=": "min" }[relation]]: model.rhs[row] };
    for (const [coefficient, variable] of model.termsOf(row)) variables[variable][`r${row}`] = coefficient;
  });
  return {
    optimize: "cost",
    opType: model.sense,
    constraints,
    variables: Object.fromEntries(variables.map((terms, variable) => [variableName(variable), terms])),
    unrestricted: Object.fromEntries(
      model.lower.flatMap((lower, variable) => (lower < 0 ? [[variableName(variable), 1]] : [])),
    ),
    ints: Object.fromEntries(
      model.integer.flatMap((integer, variable) => (integer ? [[variableName(variable), 1]] : [])),
    ),
  };
}
