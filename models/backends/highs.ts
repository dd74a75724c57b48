import type { CallbackData, Highs, Model, ModelData } from "highs";
import { attempt, quote } from "../../support/errors.js";
import type { LinearModel } from "../linear/linear-model.js";
import {
  absoluteGap,
  INFEASIBLE,
  type MipAnswer,
  type MipRequest,
  openBound,
  optimalAnswer,
  stoppedAnswer,
  toleranceOf,
} from "./backend.js";

const FEASIBLE_POINT = 2;

let runtime: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build; its ES module's default export is the loader itself.
  return (runtime ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)()));
}

export function toHighsData(highs: Highs, model: LinearModel): ModelData {
  const shape = { numCols: model.variableCount, numRows: model.rowCount };
  const { minimize, maximize } = highs.constants.objectiveSense;
  return {
    ...shape,
    sense: model.sense === "min" ? minimize : maximize,
    colCost: model.cost,
    colLower: model.lower,
    colUpper: model.upper,
    rowLower: model.rhs.map((rhs, row) => (model.relations[row] === "<=" ? -highs.infinity : rhs)),
    rowUpper: model.rhs.map((rhs, row) => (model.relations[row] === ">=" ? highs.infinity : rhs)),
    matrix: { ...shape, format: "csr", starts: model.starts, indices: model.variables, values: model.coefficients },
    integrality: Int32Array.from(model.integer, Number),
  };
}

export async function solveWithHighs(model: LinearModel, request: MipRequest): Promise<MipAnswer> {
  return solveOn(await loadHighs(), model, request);
}

/** For a caller that cannot wait, such as a search's callback. */
export function solveOn(highs: Highs, model: LinearModel, request: MipRequest): MipAnswer {
  return highs.withModel(toHighsData(highs, model), (mip) => {
    configure(mip, model, request);
    const { logging, mipImprovingSolution, mipInterrupt } = highs.constants.callbackType;
    let lastBound: number | null = null;
    const watchBound = (data: CallbackData): undefined => {
      request.onWork?.();
      request.onTree?.(Number(data.mip_node_count), data.mip_dual_bound ?? NaN, false);
      const bound = openBound(model, data.mip_dual_bound, data.mip_primal_bound);
      if (bound !== null && bound !== lastBound) request.onBound?.((lastBound = bound));
    };
    mip.run({
      [mipImprovingSolution]: ({ data }) => void (data.mip_solution && request.onSolution?.(data.mip_solution)),
      [mipInterrupt]: ({ data }) => watchBound(data),
      ...(request.onLog && { [logging]: ({ message }: { message: string }) => void request.onLog!(message) }),
    });
    // A model without whole variables has no tree, and these are then not set.
    if (model.integer.includes(true))
      request.onTree?.(Number(mip.info.get("mip_node_count")), Number(mip.info.get("mip_dual_bound")), true);
    return readAnswer(highs, mip, model);
  });
}

function configure(mip: Model, model: LinearModel, request: MipRequest): void {
  // The default relative gap of 1e-4 would let a worse plan pass as optimal.
  mip.options.set({ mip_rel_gap: 0, mip_abs_gap: absoluteGap(model) });
  mip.options.set({ log_to_console: false, output_flag: request.onLog !== undefined });
  // Our first seed, 1, is its default.
  if (request.seed) mip.options.set("random_seed", (request.seed - 1) % 2 ** 31);
  for (const [name, text] of Object.entries(request.options ?? {})) setOption(mip, name, text);
  mip.options.set("mip_feasibility_tolerance", toleranceOf(model));
  if (request.nodeLimit !== undefined) mip.options.set("mip_max_nodes", request.nodeLimit);
  if (request.hint)
    mip.setSolution({
      indices: request.hint.map(([variable]) => variable),
      values: request.hint.map(([, value]) => value),
    });
  const seconds = request.secondsLeft();
  if (Number.isFinite(seconds)) mip.options.set("time_limit", Math.max(seconds, 1e-3));
}

function setOption({ options }: Model, name: string, text: string): void {
  if (!options.names().includes(name)) throw new Error(`HiGHS has no option ${quote(name)}`);
  const { type, minimum, maximum } = options.describe(name);
  const truth = /^(true|on|1)$/i.test(text) || (/^(false|off|0)$/i.test(text) ? false : NaN);
  if (attempt(() => options.set(name, type === "string" ? text : type === "boolean" ? truth : Number(text)))) return;
  const range = minimum === undefined ? "" : ` from ${minimum} to ${maximum}`;
  throw new Error(`HiGHS's option ${quote(name)} (${type}${range}) cannot be ${quote(text)}`);
}

function readAnswer(highs: Highs, mip: Model, model: LinearModel): MipAnswer {
  const { optimal, infeasible, unboundedOrInfeasible, timeLimit, solutionLimit } = highs.constants.modelStatus;
  const status = mip.getModelStatus();
  if (status === infeasible || status === unboundedOrInfeasible) return INFEASIBLE;
  if (status !== optimal && status !== timeLimit && status !== solutionLimit)
    throw new Error(`HiGHS failed with model status ${status}; it may have run out of memory`);
  // A time-out without a solution still returns a point, of all zeros.
  const values = mip.info.get("primal_solution_status") === FEASIBLE_POINT ? mip.getSolution().colValue : null;
  if (values && status === optimal) return optimalAnswer(model, values, mip.getObjectiveValue());
  return stoppedAnswer(model, values, model.integer.includes(true) ? Number(mip.info.get("mip_dual_bound")) : NaN);
}

/** The optimum once no variable need be whole. Null if there is none, or if time ran out. */
export async function relaxationOf(model: LinearModel, { secondsLeft }: MipRequest): Promise<number | null> {
  const highs = await loadHighs();
  return highs.withModel({ ...toHighsData(highs, model), integrality: undefined }, (lp) => {
    lp.options.set({ output_flag: false, time_limit: Math.max(1e-3, Math.min(1e9, secondsLeft())) });
    lp.run();
    return lp.getModelStatus() === highs.constants.modelStatus.optimal ? lp.getObjectiveValue() : null;
  });
}
