import type { Instance, Plan, SlottingByIds } from "../instances/problem/instance.js";
import { objectiveStep } from "../instances/problem/weight.js";
import { InputError, quote } from "../support/errors.js";
import type { Formulation } from "./linear/linear-model.js";

export const MODEL_PROBLEMS = ["teaching", "joint", "admin"] as const;

/** What a module exports by default to be run like `mip`. */
export interface ModelSolver {
  /** This tells it from a solver with a `solve` of its own. */
  readonly kind: "model";
  /** Stage 2 (the default), both stages at once, or stage 1. */
  readonly problem?: (typeof MODEL_PROBLEMS)[number];
  /** The files and folders that it reads, as for any solver. */
  readonly files?: readonly string[];
  /** The newest version of instance that it understands. Default 1; 2 has tiers and caps on sections, 3 special rooms, and 4 whole sections. */
  readonly instanceVersion?: Instance["version"];
  /** Called once for each run, on the clock. `parameters` come from `NAME[key=value]`, with `minFixed` if that is set. */
  formulate(
    instance: Instance,
    parameters: Readonly<Record<string, string | number | boolean>>,
  ): Formulation<Plan | SlottingByIds | readonly string[]>;
}

/** Refuses what cannot be a model of the solver's problem, whose step the model then gets. */
export function formulationOf(
  solver: ModelSolver,
  instance: Instance,
  parameters: Parameters<ModelSolver["formulate"]>[1],
): Formulation<unknown> {
  const formulation = solver.formulate(instance, parameters);
  if (typeof formulation?.model?.addRow !== "function" || typeof formulation.decode !== "function")
    throw new InputError("formulate() must return { model, decode }, as groupedModel does, and cannot be async");
  const { model } = formulation;
  const [sense, step] = solver.problem === "admin" ? ["max", 1] : ["min", objectiveStep(instance)];
  if (model.sense !== sense)
    throw new InputError(
      `the model's sense must be "${sense}" for the problem "${solver.problem ?? "teaching"}"; a model of stage 1 declares problem: "admin"`,
    );
  if (model.variableCount === 0) throw new InputError("the model has no variables");
  const loose = model.names.find((_, v) => !Number.isFinite(model.lower[v] + model.upper[v] + model.cost[v]));
  if (loose !== undefined) throw new InputError(`the variable ${quote(loose)} needs finite bounds and a finite cost`);
  model.step = step;
  return formulation;
}
