import { rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../../support/errors.js";
import { makeScratch, ScratchError, writeScratch } from "../../support/files.js";
import type { LinearModel } from "../linear/linear-model.js";
import { columnNames, toMps } from "../linear/model-files.js";
import {
  absoluteGap,
  type Backend,
  INFEASIBLE,
  type MipAnswer,
  type MipRequest,
  openBound,
  optimalAnswer,
  signOf,
  stoppedAnswer,
  toleranceOf,
} from "./backend.js";
import { Bridge, type BridgeMessage } from "./bridge.js";
import { isSizeLimited, refusal } from "./free-editions.js";

// The solvers that come as Python packages.

const PACKAGES = { cplex: "cplex", gurobi: "gurobipy", scip: "pyscipopt", highspy: "highspy" };
export type PythonName = keyof typeof PACKAGES;

/** How many seeds each is given. CPLEX and Gurobi take no more. */
const SEEDS = { cplex: 2e9, gurobi: 2e9, scip: 2 ** 31, highspy: 2e9 };
/** In place of no limit, which JSON cannot state. */
const MOST_SECONDS = 1e9;

const started = new Map<string, Promise<{ bridge: Bridge; version: string }>>();

/** Starts Python and imports the package, unless that has been done. */
export async function loadPython(name: PythonName): Promise<Backend> {
  await bridgeTo(name);
  return async (model, request) => solveOver((await bridgeTo(name)).bridge, name, model, request);
}

/** The solver's version, and whether its licence limits the size of models, since either can change a result. */
export async function describePython(name: PythonName): Promise<string> {
  const { version } = await bridgeTo(name);
  const isLimited = await isSizeLimited(name, await loadPython(name)).catch((error) => {
    throw error instanceof ScratchError
      ? error
      : new InputError(`the ${name} back end cannot be used: ${messageOf(error)}`);
  });
  return isLimited ? `${version}, size-limited` : version;
}

async function bridgeTo(name: PythonName): Promise<{ bridge: Bridge; version: string }> {
  const python = process.env.ZOUBAN_PYTHON || "python3";
  const key = `${name} ${python}`;
  const known = await started.get(key)?.catch(() => null);
  if (!known?.bridge.isAlive) started.set(key, start(python, name));
  return started.get(key)!;
}

async function start(python: string, name: PythonName): Promise<{ bridge: Bridge; version: string }> {
  const bridge = new Bridge(python, name);
  const { end, version, missing } = await bridge.exchange();
  if (version) return { bridge, version };
  const install = `${/\s/.test(python) ? `"${python}"` : python} -m pip install ${PACKAGES[name]}`;
  const program = name === "cplex" ? ' (or "cplex" on PATH, or its path in ZOUBAN_CPLEX)' : "";
  throw new InputError(
    `the ${name} back end needs the Python package ${PACKAGES[name]}${program}` +
      (missing
        ? `; install it with: ${install}`
        : `, which "${install}" installs for Python 3.9 or later; but with ${python}: ${end}`),
  );
}

async function solveOver(
  bridge: Bridge,
  name: PythonName,
  model: LinearModel,
  request: MipRequest,
): Promise<MipAnswer> {
  const sign = signOf(model);
  const [folder, names] = [makeScratch("zouban-"), columnNames(model)];
  let [values, incumbent] = [null as number[] | null, NaN];
  const hear = (message: BridgeMessage): void => {
    if (message.log) return request.onLog?.(message.log);
    if (typeof message.nodes === "number") request.onTree?.(message.nodes, sign * (message.bound ?? NaN), false);
    if (message.values) {
      [values, incumbent] = [names.map((variable) => message.values![variable] ?? 0), sign * message.objective!];
      request.onSolution?.(values);
    }
    const bound = openBound(model, sign * (message.bound ?? NaN), incumbent);
    if (bound !== null) request.onBound?.(bound);
  };
  try {
    // Each solver reads a file with its own fast reader, where its Python interface would be slower for some than for others.
    writeScratch(join(folder, "model.mps"), toMps(model));
    const settings = (): object => ({
      folder,
      seconds: Math.min(request.secondsLeft(), MOST_SECONDS),
      seed: (request.seed ?? 0) % SEEDS[name],
      threads: request.threads ?? 1,
      options: request.options ?? {},
      logs: request.onLog !== undefined,
      gap: absoluteGap(model),
      tolerance: toleranceOf(model),
      start: Object.fromEntries((request.hint ?? []).map(([variable, value]) => [names[variable], value])),
    });
    const { end, bound, nodes } = await bridge.exchange(settings, hear);
    if (typeof nodes === "number") request.onTree?.(nodes, sign * (bound ?? NaN), true);
    if (end === "too large") throw refusal(name, model);
    if (end === "infeasible" && !values) return INFEASIBLE;
    if (end === "optimal" && values) return optimalAnswer(model, values, incumbent);
    if (end === "stopped") return stoppedAnswer(model, values, sign * (bound ?? NaN));
    throw new Error(`${name} failed: ${end}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
