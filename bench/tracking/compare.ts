import { join } from "node:path";
import { type ProblemName, PROBLEMS } from "../../instances/checker/problems.js";
import type { Instance } from "../../instances/problem/instance.js";
import { type Configuration, configurationOf } from "../../run/entrants/configuration.js";
import { expandGrids, type GridPoint } from "../../run/entrants/grid.js";
import { chooseBuiltIn, isSolverPath, requireSupport } from "../../run/entrants/solver-choice.js";
import { withWorkers, type Workers } from "../../run/harness/workers.js";
import { requireRepository } from "../../run/provenance/git.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { range } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { inParallel } from "../../support/parallel.js";
import { chooseProblem, gatherInstances } from "../experiment/instances.js";
import type { Observer } from "../experiment/run-experiment.js";
import { type Checkout, checkOut, resolveCommit } from "./checkout.js";
import { configurationAt, ownSide } from "./own-solver.js";
import { type Judgement, judgePairs, type Pair, type Thresholds } from "./regression.js";
import { buildZouban, builtInSide, releaseAt } from "./revision.js";
import type { Side } from "./side.js";
import { Workshop } from "./workshop.js";

/** This release has no warm-up. Against it a block needs three runs, so that the first, which compiles, is left out. */
const UNWARMED = { release: "0.1.0", runs: 3 };
/** `solve` warms up only for several runs. */
const WARMED_RUNS = 2;
const LEAST_ROUNDS = 3;
/** Fewer pairs than about this leave the test too weak to tell a 30% slowdown from noise. */
const PAIRS_WANTED = 20;

export interface CompareOptions extends Thresholds {
  readonly revisions: readonly [a: string, b: string];
  readonly instances: readonly string[];
  readonly suite?: string;
  readonly problem?: ProblemName;
  /** Default: those that the problem tracks. */
  readonly solvers?: readonly string[];
  readonly rounds?: number;
  readonly runs?: number;
  readonly seed: number;
  readonly timeLimit: number;
  readonly jobs: number;
}

export interface Comparison extends Judgement {
  readonly version: 1;
  readonly commits: readonly string[];
  readonly thresholds: Thresholds;
  readonly pairs: readonly Pair[];
}

/** One configuration under both commits. */
interface Match {
  readonly label: string;
  readonly runs: number;
  readonly leastRuns: number;
  readonly sides: readonly Side[];
}

export async function compare(options: CompareOptions, observer: Observer): Promise<Comparison> {
  const top = requireRepository("compare");
  const commits = options.revisions.map((revision) => resolveCommit(top, revision));
  const problem = chooseProblem(options);
  const points = expandGrids([...new Set(options.solvers ?? builtInNames(problem, "trackedRuns"))]);
  const ours: Configuration[] = [];
  for (const { solver, parameters } of points)
    if (!isSolverPath(solver)) ours.push(await configurationOf(chooseBuiltIn(solver, problem), parameters, {}));
  const releases = commits.map((commit) => releaseAt(top, commit));
  if (ours.length > 0 && releases.includes(null))
    throw new InputError(
      `${quote(options.revisions[releases.indexOf(null)])} is not a revision of zouban, so it has no ${ours[0].name}; name a solver of this repository with --solver ./PATH`,
    );
  // Made once, here, so that a change to the generator cannot pass for a change to a solver.
  const instances = await gatherInstances(
    PROBLEMS[problem],
    options.instances,
    options.suite ?? (options.instances.length > 0 ? null : PROBLEMS[problem].suite),
  );

  const workshop = new Workshop();
  try {
    observer.notify(`Building ${commits.map((commit) => commit.slice(0, 10)).join(" and ")}.`);
    const checkouts = await Promise.all(commits.map((commit, i) => checkOut(workshop, top, commit, "ab"[i])));
    if (ours.length > 0) await Promise.all(checkouts.map((checkout) => buildZouban(workshop, checkout)));
    const leastRuns = releases.includes(UNWARMED.release) ? UNWARMED.runs : WARMED_RUNS;
    const pairs = await withWorkers(async (workers) => {
      const matches = ours.map((configuration) => builtInMatch(workshop, checkouts, configuration, leastRuns));
      for (const point of points)
        if (isSolverPath(point.solver)) matches.push(await ownMatch(workers, checkouts, point, problem, instances));
      return runPairs(matches, instances, workshop.folder, options, observer);
    });
    const thresholds = { time: options.time, quality: options.quality, alpha: options.alpha };
    return { version: 1, commits, thresholds, ...judgePairs(pairs, thresholds), pairs };
  } finally {
    workshop.close();
  }
}

function builtInMatch(
  workshop: Workshop,
  checkouts: readonly Checkout[],
  configuration: Configuration,
  leastRuns: number,
): Match {
  const runs = Math.max(leastRuns, builtIn(configuration.stage, configuration.name)!.trackedRuns ?? 1);
  return {
    label: configuration.label,
    runs,
    leastRuns,
    sides: checkouts.map((checkout) => builtInSide(workshop, checkout, configuration)),
  };
}

async function ownMatch(
  workers: Workers,
  [a, b]: readonly Checkout[],
  point: GridPoint,
  problem: ProblemName,
  instances: readonly Instance[],
): Promise<Match> {
  const configurations = [
    await configurationAt(a, point, problem, workers),
    await configurationAt(b, point, problem, workers),
  ];
  requireSupport(configurations, instances);
  return {
    label: configurations[1].label,
    runs: 1,
    leastRuns: 1,
    sides: configurations.map((configuration) => ownSide(workers, configuration)),
  };
}

async function runPairs(
  matches: readonly Match[],
  instances: readonly (Instance & { name: string })[],
  folder: string,
  options: CompareOptions,
  observer: Observer,
): Promise<Pair[]> {
  const files = instances.map((_, i) => join(folder, `instance-${i}.json`));
  instances.forEach((instance, i) => writeWhole(files[i], formatJson(instance)));
  const rounds = options.rounds ?? Math.max(LEAST_ROUNDS, Math.ceil(PAIRS_WANTED / instances.length));
  const tasks = range(rounds).flatMap((round) =>
    instances.flatMap((_, i) => matches.map((match) => ({ round, i, match }))),
  );

  const pairs: Pair[] = [];
  observer.progress(0, tasks.length, "");
  await inParallel(tasks, options.jobs, async ({ round, i, match: { label, sides, runs: usual, leastRuns } }) => {
    const [runs, { timeLimit }] = [Math.max(Math.min(leastRuns, WARMED_RUNS), options.runs ?? usual), options];
    const request = { instance: instances[i], file: files[i], runs, seed: options.seed + round * runs, timeLimit };
    // Taking turns to go first cancels any drift in the machine's speed.
    const turn = (round + i) % 2;
    const blocks = [await sides[turn](request), await sides[1 - turn](request)];
    pairs.push({ instance: instances[i].name, solver: label, a: blocks[turn], b: blocks[1 - turn] });
    observer.progress(pairs.length, tasks.length, `${instances[i].name} ${label}`);
  });
  return pairs;
}
