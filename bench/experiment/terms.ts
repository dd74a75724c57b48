// What a user asks of `bench`, `track` or `compare`, with the study read and the defaults filled in, before any solver is loaded.
import { z } from "zod";
import { PROBLEM_NAMES, type ProblemName, PROBLEMS } from "../../instances/checker/problems.js";
import { baselinesFor } from "../../instances/library/baselines.js";
import { instanceOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { MEMORY, RUNS, SECONDS, SEED, settingsSchema } from "../../run/entrants/options.js";
import type { SolverSettings } from "../../solvers/interface/solver.js";
import { entryOf } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { validate } from "../../support/validation.js";
import { chooseProblem, gatherInstances } from "./instances.js";
import type { ExperimentOptions } from "./options.js";
import { withStudy } from "./study.js";

const DEFAULT_TIME_LIMIT = 60;
/** The first run must be short. These let `mip` prove most of its instances. */
const QUICK_LIMITS = { "mip-paper": 2, mip: 15 };

const optionsSchema = z.object({
  problem: z.enum(PROBLEM_NAMES).optional(),
  suite: z.string().optional(),
  solvers: z.array(z.string()).min(1).optional(),
  admin: z.boolean().optional(),
  runs: RUNS.default(10),
  exactRuns: RUNS.default(1),
  seed: SEED.default(1),
  timeLimit: SECONDS.optional(),
  timeLimits: z.record(z.string(), SECONDS).default({}),
  cold: z.boolean().default(false),
  memoryLimit: MEMORY.optional(),
  baselines: z.boolean().optional(),
});

export interface Terms extends z.output<typeof optionsSchema> {
  /** As they were stated, by the flags over the study. */
  readonly given: ReturnType<typeof withStudy>;
  readonly problem: ProblemName;
  readonly settings: SolverSettings;
  /** @param bySuite false to pass over the suite's own limits. */
  limitOf(solver: { label: string; name: string }, bySuite?: boolean): number;
  gather(notify: (notice: string) => void): ReturnType<typeof gatherInstances>;
}

export function termsOf(asked: ExperimentOptions): Terms {
  const study = withStudy(asked);
  const { problem: stated, suite: named, baselines } = validate(optionsSchema, study, "options");
  const problem = chooseProblem({ problem: stated, suite: named });
  const suite = named ?? (study.instances?.length || study.generated?.length ? undefined : PROBLEMS[problem].suite);
  const given = baselines && suite ? underProtocol(study, suite, problem) : study;
  const options = validate(optionsSchema, given, "options");
  return {
    ...options,
    given,
    problem,
    suite,
    settings: validate(settingsSchema, given, "options"),
    limitOf({ label, name }, bySuite = true) {
      const within = (limits: Readonly<Record<string, number>> = {}): number | undefined =>
        entryOf(limits, label) ?? entryOf(limits, name);
      return (
        within(options.timeLimits) ??
        within(given.fallbackLimits) ??
        options.timeLimit ??
        within(bySuite && suite === "quick" ? QUICK_LIMITS : {}) ??
        DEFAULT_TIME_LIMIT
      );
    },
    gather: (notify) =>
      gatherInstances(PROBLEMS[problem], given.instances ?? [], suite ?? null, given.generated, notify),
  };
}

export function requireLimitsFit({ timeLimits }: Terms, solvers: readonly { label: string; name: string }[]): void {
  for (const key of Object.keys(timeLimits))
    if (!solvers.some(({ label, name }) => key === label || key === name))
      throw new InputError(`a time limit is given for ${quote(key)}, which is not among the solvers`);
}

function underProtocol<Options extends ExperimentOptions>(
  options: Options,
  suite: string,
  problem: ProblemName,
): Options {
  const { protocol } = baselinesFor(entriesOf(suite).map((entry) => PROBLEMS[problem].pose(instanceOf(entry), suite)));
  const unset = Object.entries(protocol).filter(([key]) => options[key as keyof Options] === undefined);
  return { ...options, ...Object.fromEntries(unset) };
}
