// A back end as a solver uses it: under the user's options, and telling the measures by which models are compared.
import { InputError, messageOf } from "../../support/errors.js";
import { ScratchError } from "../../support/files.js";
import { LinearModel, times } from "../linear/linear-model.js";
import { absoluteGap, type Backend, signOf, stoppedAnswer, within } from "./backend.js";
import { type BackendName, loadBackend } from "./index.js";
import { requireAllowed, slackOf, type Tuning } from "./options.js";

/** Numbers that a run tells of itself, by name. */
export type Stats = Readonly<Record<string, number>>;

/** The count of nodes is told again once it has grown by this factor, so that a run that is killed has one. */
const NODE_GROWTH = 1.1;
const PROBE_SECONDS = 10;

export function sizeOf({ rowCount, variableCount, variables }: LinearModel): Stats {
  return { rows: rowCount, columns: variableCount, nonzeros: variables.length };
}

export async function measuredBackend(
  name: BackendName,
  tuning: Tuning,
  report: (stats: Stats) => void,
): Promise<Backend> {
  requireAllowed(name, tuning);
  const backend = await loadBackend(name);
  return async (model, request) => {
    const sign = signOf(model);
    let [told, lastBound] = [0, NaN];
    report(sizeOf(model));
    const answer = await backend(model, {
      ...request,
      ...tuning,
      onTree(nodes, bound, isLast) {
        // A search that ends in its root counts that as one node.
        const isRoot = told === 0 && nodes <= Number(isLast);
        if (isRoot && bound !== lastBound && Math.abs(bound) < 1e15) report({ rootBound: bound });
        if (isLast || nodes > told * NODE_GROWTH) report({ nodes: (told = nodes) });
        lastBound = bound;
      },
    });
    const { values, stopped } = answer;
    if (!values || Object.keys(tuning.options ?? {}).length === 0) return answer;
    if (!model.admits(values)) throw new Error(`under these options, ${name} gave a solution that breaks the model`);
    const objective = model.objectiveAt(values);
    if (stopped || slackOf(name, tuning, objective) <= absoluteGap(model)) return answer;
    return stoppedAnswer(model, values, sign * Math.min(sign * lastBound, sign * objective - model.step));
  };
}

/** Tries the options on a tiny model, so that one which the back end does not know is refused before any run. */
export async function requireKnown(name: BackendName, tuning: Tuning, source: string): Promise<void> {
  const model = new LinearModel("min", 1);
  const variables = ["x_0", "x_1"].map((one) => model.addVariable(one, { upper: 1, cost: 1 }));
  model.addRow("either", times(2, variables), ">=", 1);
  try {
    const backend = await measuredBackend(name, tuning, () => {});
    await backend(model, within(PROBE_SECONDS));
  } catch (error) {
    throw error instanceof ScratchError ? error : new InputError(`${source}: ${messageOf(error)}`);
  }
}
