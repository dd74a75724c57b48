// A user's model, built in this process to be written to a file.
import { resolve } from "node:path";
import { PROBLEMS } from "../instances/checker/problems.js";
import { anonymous } from "../instances/problem/anonymous.js";
import type { Instance } from "../instances/problem/instance.js";
import type { LinearModel } from "../models/linear/linear-model.js";
import { formulationOf, type ModelSolver } from "../models/model-solver.js";
import { InputError } from "../support/errors.js";
import { expandGrids } from "./entrants/grid.js";
import { chooseSolver, requireSupport } from "./entrants/solver-choice.js";
import { withWorkers } from "./harness/workers.js";
import { describeFault } from "./worker/fault-place.js";
import { importSolver } from "./worker/load-solver.js";
import { typedParameters } from "./worker/protocol.js";

/** `given` is a module's path, with any parameters. It gets the instance as it would in a run. */
export async function ownModel(
  given: string,
  stated: Instance,
  source: string,
  minFixed?: number,
): Promise<{ model: LinearModel; instance: Instance; name: string }> {
  const [{ solver, parameters }, ...others] = expandGrids([given]);
  if (others.length > 0)
    throw new InputError(`--model: ${given} stands for ${others.length + 1} models, and a file holds one`);
  const choice = await withWorkers((workers) => chooseSolver(solver, "teaching", workers));
  if (!choice.isModel) throw new InputError(`--model: ${solver} is no module of kind "model"`);
  if (minFixed !== undefined && choice.stage !== "joint")
    throw new InputError("--min-fixed goes with a model of both stages");
  const instance = anonymous(PROBLEMS[choice.stage].pose(stated, source));
  requireSupport([choice], [{ ...instance, name: stated.name }]);
  try {
    const module = (await importSolver(resolve(solver))) as ModelSolver;
    const { model } = formulationOf(module, instance, {
      ...typedParameters(parameters),
      ...(minFixed && { minFixed }),
    });
    return { model, instance, name: choice.name };
  } catch (error) {
    throw new InputError(`${solver}: ${describeFault(error)}`);
  }
}
