import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { entryOf } from "../../instances/problem/instance.js";
import { range } from "../../instances/support/arrays.js";
import { InputError, messageOf } from "../../instances/support/errors.js";
import { makeScratch } from "../../instances/support/files.js";
import { LinearModel } from "../linear/linear-model.js";
import { toMps } from "../linear/model-files.js";
import {
  absoluteGap,
  type Backend,
  INFEASIBLE,
  type MipAnswer,
  type MipRequest,
  provenBound,
  toleranceOf,
  UNLIMITED,
} from "./backend.js";
import { Bridge, type BridgeMessage } from "./bridge.js";
import { FREE_EDITIONS, TooLarge } from "./free-editions.js";

// The solvers that come as Python packages.

const PACKAGES = { cplex: "cplex", gurobi: "gurobipy", scip: "pyscipopt", highspy: "highspy" };
export type PythonName = keyof typeof PACKAGES;

/** CPLEX and Gurobi take no larger seed. */
const SEEDS = 2e9;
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
  const { bridge, version } = await bridgeTo(name);
  const limit = entryOf(FREE_EDITIONS, name);
  if (!limit) return version;
  const model = new LinearModel("min");
  for (const column of range(limit.most + 1)) model.addColumn(`x_${column}`, { upper: 1, cost: 1 });
  return solveOver(bridge, name, model, UNLIMITED).then(
    () => version,
    (error) => {
      if (error instanceof TooLarge) return `${version}, size-limited`;
      throw new InputError(`the ${name} back end cannot be used: ${messageOf(error)}`);
    },
  );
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
      (missing ? `; install it with: ${install}` : `, which "${install}" installs; but with ${python}: ${end}`),
  );
}

async function solveOver(
  bridge: Bridge,
  name: PythonName,
  model: LinearModel,
  request: MipRequest,
): Promise<MipAnswer> {
  const sign = model.sense === "min" ? 1 : -1;
  const folder = makeScratch("zouban-");
  let [values, incumbent, bound] = [null as number[] | null, NaN, null as number | null];
  const hear = (message: BridgeMessage): void => {
    if (message.values) {
      [values, incumbent] = [model.names.map((column) => message.values![column] ?? 0), sign * message.objective!];
      request.onSolution?.(values);
    }
    const proven = message.bound === undefined ? null : provenBound(model, sign * message.bound, incumbent);
    if (proven !== null && proven !== bound) {
      bound = proven;
      request.onBound?.(proven);
    }
  };
  try {
    // Each solver reads a file with its own fast reader, where its Python interface would be slower for some than for others.
    const file = join(folder, "model.mps");
    writeFileSync(file, toMps(model));
    const settings = (): object => ({
      file,
      seconds: Math.min(request.secondsLeft(), MOST_SECONDS),
      seed: (request.seed ?? 0) % SEEDS,
      gap: absoluteGap(model),
      tolerance: toleranceOf(model),
      start: Object.fromEntries((request.hint ?? []).map(([column, value]) => [model.names[column], value])),
    });
    const { end } = await bridge.exchange(settings, hear);
    if (end === "too large") throw new TooLarge(name as keyof typeof FREE_EDITIONS, model);
    if (end === "infeasible" && !values) return INFEASIBLE;
    if (end === "optimal" && values)
      return { values, bound: provenBound(model, incumbent, incumbent), infeasible: false };
    if (end === "stopped") return { values, bound, infeasible: false };
    throw new Error(`${name} failed: ${end}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
