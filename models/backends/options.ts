// Which of a back end's own options a user may set, and what they do to its proofs.
import { InputError, quote } from "../../support/errors.js";
import type { MipRequest } from "./backend.js";
import type { BackendName } from "./index.js";

export type Tuning = Pick<MipRequest, "threads" | "options">;

const OPTION_PREFIX = "opt.";
const MOST_THREADS = 1024;

const REFUSALS = {
  time: "zouban sets it; give --time-limit",
  seed: "zouban sets it; give --seed",
  threads: "give threads=N",
  unsound: "it would let the back end pass over better plans, and still call its own optimal",
};
type Role = keyof typeof REFUSALS | "relativeGap" | "absoluteGap";

const HIGHS = {
  relativeGap: "mip_rel_gap",
  absoluteGap: "mip_abs_gap",
  time: "time_limit",
  seed: "random_seed",
  threads: "threads",
  unsound: "objective_bound objective_target solve_relaxation *_tolerance infinite_* *_matrix_value user_*_scale",
};

/** The options that we must know of. A * stands for any text. */
const ROLES: Readonly<Record<Exclude<BackendName, "jslp">, Readonly<Record<Role, string>>>> = {
  highs: HIGHS,
  highspy: HIGHS,
  scip: {
    relativeGap: "limits/gap",
    absoluteGap: "limits/absgap",
    time: "limits/time limits/softtime",
    seed: "randomization/randomseedshift",
    threads: "lp/threads parallel/m*nthreads",
    unsound: "numerics/* limits/primal limits/dual limits/objectivestop lp/check*",
  },
  gurobi: {
    relativeGap: "MIPGap",
    absoluteGap: "MIPGapAbs",
    time: "TimeLimit",
    seed: "Seed",
    threads: "Threads",
    unsound: "Cutoff IntFeasTol FeasibilityTol OptimalityTol",
  },
  cplex: {
    relativeGap: "mip.tolerances.mipgap",
    absoluteGap: "mip.tolerances.absmipgap",
    time: "timelimit",
    seed: "randomseed",
    threads: "threads",
    unsound: "mip.tolerances.* simplex.tolerances.*",
  },
  cbc: {
    relativeGap: "ratioGap",
    absoluteGap: "allowableGap",
    time: "seconds timeMode",
    seed: "randomCbcSeed randomSeed",
    threads: "threads",
    unsound: "cutoff increment integerTolerance primalTolerance dualTolerance preTolerance direction maximize fixOnDj",
  },
};

/** Case and underscores are ignored, as Gurobi does. The programs of CBC and CPLEX take any word cut short. */
function roleOf(backend: Exclude<BackendName, "jslp">, option: string): Role | undefined {
  const wordsOf = (name: string): string[] => name.toLowerCase().replaceAll("_", "").split(".");
  const given = wordsOf(option);
  const isMeant = (full: string, i: number): boolean =>
    new RegExp(`^${full.replace("*", ".*")}$`).test(given[i]) ||
    ((backend === "cbc" || backend === "cplex") && full.startsWith(given[i]));
  const names = (known: string): string[][] => known.split(" ").map(wordsOf);
  return Object.entries(ROLES[backend]).find(([, known]) =>
    names(known).some((full) => full.length === given.length && full.every(isMeant)),
  )?.[0] as Role | undefined;
}

export function isTuning(parameter: string): boolean {
  return parameter === "threads" || parameter.startsWith(OPTION_PREFIX);
}

export function hasOptions(parameters: object = {}): boolean {
  return Object.keys(parameters).some((key) => key.startsWith(OPTION_PREFIX));
}

/** From a solver's parameters, such as `threads=2` and `opt.presolve=off`. */
export function tuningIn(parameters: Readonly<Record<string, string | number | boolean>>): Tuning {
  const options = Object.entries(parameters).flatMap(([key, value]) =>
    key.startsWith(OPTION_PREFIX) ? [[key.slice(OPTION_PREFIX.length), String(value)]] : [],
  );
  return { threads: Number(parameters.threads ?? 1), options: Object.fromEntries(options) };
}

/** Refuses what can be refused without the back end, which alone knows all its names. */
export function requireAllowed(backend: BackendName, { threads = 1, options = {} }: Tuning): void {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new InputError(`threads: expected a whole number from 1 to ${MOST_THREADS}`);
  if (threads > 1 && (backend === "highs" || backend === "jslp"))
    throw new InputError(`threads: ${backend} runs within Node, on one thread; backend=highspy is HiGHS with several`);
  for (const [name, value] of Object.entries(options)) {
    const fault = (cause: string): InputError => new InputError(`the option ${quote(name)} of ${backend}: ${cause}`);
    if (backend === "jslp") throw fault("that back end has no options");
    // Both become words of a program's commands.
    if (!/^[a-z][\w./-]*$/i.test(name) || !/^[\w.+-]+$/.test(value))
      throw fault(`expected a plain name, and one word or number as its value, found ${quote(value)}`);
    const role = roleOf(backend, name);
    if (role && role in REFUSALS) throw fault(REFUSALS[role as keyof typeof REFUSALS]);
    if (role && !(Number(value) >= 0)) throw fault(`expected a number from 0, found ${quote(value)}`);
  }
}

/** How far from the optimum a plan may be, under the user's gaps, when the back end calls it optimal. */
export function slackOf(backend: BackendName, { options = {} }: Tuning, objective: number): number {
  const slacks = Object.entries(options).map(([name, value]) => {
    const [role, gap] = [backend !== "jslp" && roleOf(backend, name), Number(value)];
    // Some take a relative gap against the bound, which when maximising is the larger.
    if (role === "relativeGap") return gap < 1 ? (Math.abs(objective) * gap) / (1 - gap) : Infinity;
    return role === "absoluteGap" ? gap : 0;
  });
  return Math.max(0, ...slacks);
}
