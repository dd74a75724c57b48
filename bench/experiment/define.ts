// From what a user asks of `bench` to a fully specified experiment.
import { z } from "zod";
import { parseInstance, readInstance, requireClasses } from "../../instances/formats/instance-format.js";
import type { Instance } from "../../instances/problem/instance.js";
import { InputError, quote } from "../../instances/support/errors.js";
import { validate } from "../../instances/support/validation.js";
import { externalProgram } from "../../models/backends/index.js";
import type { SolverSettings } from "../../solvers/interface/solver.js";
import { generate } from "../../solvers/random-instance.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { chooseSolver, type SolverChoice } from "../entrants/solver-choice.js";
import { digest } from "../provenance/digest.js";
import { Fingerprint } from "../provenance/fingerprint.js";
import { currentProvenance, ownCode, type Provenance } from "../provenance/provenance.js";
import { anonymous } from "../run/anonymous.js";
import type { Workers } from "../run/workers.js";
import { suiteNamed } from "../suites.js";
import { RUNS, SECONDS, SEED, settingsSchema } from "../support/options.js";
import type { Entrant, Experiment } from "./formats.js";

const DEFAULT_TIME_LIMIT = 60;

export interface ExperimentOptions extends SolverSettings {
  /** Instances, or the paths of their files. */
  readonly instances?: readonly (Instance | string)[];
  /** Default `quick` if there are no instances. */
  readonly suite?: string;
  /** Built-in names or module paths. Default: all five built-in solvers. */
  readonly solvers?: readonly string[];
  /** Whether to run the two admin models too. Default: only when `solvers` is absent. */
  readonly admin?: boolean;
  /** For each heuristic on each instance. Default 10. */
  readonly runs?: number;
  readonly seed?: number;
  /** Wall-clock seconds for each run. Default 60, or the suite's own. */
  readonly timeLimit?: number;
  /** Limits for single solvers, by name. */
  readonly timeLimits?: Readonly<Record<string, number>>;
  /** A new process for every run, which then pays for loading and compiling the solver. */
  readonly cold?: boolean;
}

export interface Definition {
  readonly experiment: Experiment;
  /** By hash. */
  readonly instances: ReadonlyMap<string, Instance>;
  /** For each entrant, what a worker loads, and the files that its runs' keys vouch for. */
  readonly launches: ReadonlyMap<Entrant, { readonly target: string; readonly watched: readonly Fingerprint[] }>;
  readonly provenance: Provenance;
}

const optionsSchema = z.object({
  suite: z.string().optional(),
  solvers: z.array(z.string()).min(1).optional(),
  admin: z.boolean().optional(),
  runs: RUNS.default(10),
  seed: SEED.default(1),
  timeLimit: SECONDS.optional(),
  timeLimits: z.record(z.string(), SECONDS).default({}),
  cold: z.boolean().default(false),
});

export async function defineExperiment(given: ExperimentOptions, workers: Workers): Promise<Definition> {
  const own = ownCode();
  const { runs, seed, cold, ...options } = validate(optionsSchema, given, "options");
  const settings = validate(settingsSchema, given, "options");
  const suite = options.suite ?? (given.instances?.length ? null : "quick");
  const program = await externalProgram(settings.backend);
  const choices = await chooseSolvers(options.solvers ?? builtInNames("teaching", "benched"), workers);
  const withAdmin = options.admin ?? options.solvers === undefined;

  const ownLimits = new Map(Object.entries(options.timeLimits));
  const suiteLimits = new Map(Object.entries(suite === null ? {} : (suiteNamed(suite).timeLimits ?? {})));
  const limitOf = (name: string): number =>
    ownLimits.get(name) ?? options.timeLimit ?? suiteLimits.get(name) ?? DEFAULT_TIME_LIMIT;
  const solvers = [
    ...choices.map(({ name, kind, source }): Entrant => ({
      name,
      stage: "teaching",
      kind,
      source: source?.digest ?? null,
      timeLimit: limitOf(name),
    })),
    ...(withAdmin ? builtInNames("admin", "benched") : []).map((name): Entrant => ({
      name,
      stage: "admin",
      kind: builtIn("admin", name)!.kind,
      source: null,
      timeLimit: limitOf(name),
    })),
  ];
  for (const name of ownLimits.keys())
    if (!solvers.some((solver) => solver.name === name))
      throw new InputError(`a time limit is given for ${quote(name)}, which is not among the solvers`);

  const named = await gatherInstances(given.instances ?? [], suite);
  const instances = named.map((instance) => ({ name: instance.name, hash: instanceHash(instance) }));
  const provenance = await currentProvenance(own);
  const external = program === null ? [] : [new Fingerprint([program])];
  const code = program === null ? provenance.code : digest(provenance.code, external[0].digest);
  const specification = { suite, seed, runs, cold, settings, code, instances, solvers };
  return {
    experiment: { version: 1, id: digest(specification), ...specification },
    instances: new Map(named.map((instance, i) => [instances[i].hash, instance])),
    launches: new Map(
      solvers.map((solver, i) => {
        const { target, source } = choices[i] ?? { target: solver.name, source: null };
        return [solver, { target, watched: [own, ...external, ...(source ? [source] : [])] }];
      }),
    ),
    provenance,
  };
}

/** Of the problem alone: renaming an instance or reformatting its file changes nothing. */
export function instanceHash(instance: Instance): string {
  return digest(anonymous(instance));
}

async function chooseSolvers(given: readonly string[], workers: Workers): Promise<SolverChoice[]> {
  const choices: SolverChoice[] = [];
  for (const solver of given) {
    const choice = await chooseSolver(solver, workers);
    const namesake = choices.find(({ name }) => name === choice.name);
    if (!namesake) choices.push(choice);
    else if (namesake.target !== choice.target)
      throw new InputError(`${solver}: another solver is also called ${quote(choice.name)}; rename one of the files`);
  }
  return choices;
}

/** The user's instances and then the suite's, each under a name of its own. */
export async function gatherInstances(
  given: readonly (Instance | string)[],
  suite: string | null,
): Promise<(Instance & { name: string })[]> {
  const instances = given.map((entry, i) => {
    const instance = typeof entry === "string" ? readInstance(entry) : parseInstance(entry, `instances[${i}]`);
    requireClasses(instance, typeof entry === "string" ? entry : `instances[${i}]`);
    return instance;
  });
  for (const options of suite === null ? [] : suiteNamed(suite).instances) instances.push(await generate(options));
  const taken = new Set<string>();
  return instances.map((instance) => {
    const wanted = instance.name || "instance";
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
    taken.add(name);
    return { ...instance, name };
  });
}
