import { requireRepository } from "../../run/provenance/git.js";
import { builtIn } from "../../solvers/registry.js";
import { range } from "../../support/arrays.js";
import { inParallel } from "../../support/parallel.js";
import type { ExperimentOptions } from "../experiment/options.js";
import type { Observer } from "../experiment/run-experiment.js";
import { resolveCommit } from "./checkout.js";
import { type Build, type Lab, withLab } from "./lab.js";
import { ownSide } from "./own-solver.js";
import { type Judgement, judgePairs, type Pair, type Thresholds } from "./regression.js";
import { builtInSide } from "./revision.js";

/** This release has no warm-up. Against it a block needs three runs, so that the first, which compiles, is left out. */
const UNWARMED = { release: "0.1.0", runs: 3 };
/** `solve` warms up only for several runs. */
const WARMED_RUNS = 2;
const LEAST_ROUNDS = 3;
/** Fewer pairs than about this leave the test too weak to tell a 30% slowdown from noise. */
const PAIRS_WANTED = 20;

export interface CompareOptions extends ExperimentOptions {
  readonly revisions: readonly [a: string, b: string];
  readonly thresholds: Thresholds;
  readonly rounds?: number;
  readonly jobs: number;
}

export interface Comparison extends Judgement {
  readonly version: 1;
  readonly commits: readonly string[];
  readonly thresholds: Thresholds;
  readonly pairs: readonly Pair[];
}

export async function compare(options: CompareOptions, observer: Observer): Promise<Comparison> {
  const top = requireRepository("compare");
  const commits = options.revisions.map((revision) => resolveCommit(top, revision));
  return withLab(top, options, observer, async (lab) => {
    observer.notify(`Building ${commits.map((commit) => commit.slice(0, 10)).join(" and ")}.`);
    return compareBuilds(lab, await Promise.all(commits.map((commit) => lab.build(commit))), options);
  });
}

/** @param attempt each has seeds of its own. */
export async function compareBuilds(
  lab: Lab,
  builds: readonly Build[],
  { thresholds, jobs, ...options }: CompareOptions,
  attempt = 0,
): Promise<Comparison> {
  const { instances, files, terms, observer } = lab;
  const leastRuns = builds.some(({ release }) => release === UNWARMED.release) ? UNWARMED.runs : WARMED_RUNS;
  const matches = builds[1].configurations.map((configuration, i) => {
    const { label, stage, name, source } = configuration;
    const usual = source ? 1 : Math.max(leastRuns, builtIn(stage, name)!.trackedRuns ?? 1);
    const sides = builds.map((build) =>
      source ? ownSide(lab.workers, build.configurations[i]) : builtInSide(lab.workshop, build, configuration),
    );
    return {
      label,
      sides,
      runs: Math.max(source ? 1 : WARMED_RUNS, terms.given.runs ?? usual),
      timeLimit: terms.limitOf(configuration, false),
    };
  });
  const rounds = options.rounds ?? Math.max(LEAST_ROUNDS, Math.ceil(PAIRS_WANTED / instances.length));
  const tasks = range(rounds).flatMap((round) =>
    instances.flatMap((_, i) => matches.map((match) => ({ round, i, match }))),
  );

  const pairs: Pair[] = [];
  observer.progress(0, tasks.length, "");
  await inParallel(tasks, jobs, async ({ round, i, match: { label, sides, runs, timeLimit } }) => {
    const seed = terms.seed + (attempt * rounds + round) * runs;
    const request = {
      instance: instances[i],
      file: files[i],
      runs,
      seed,
      timeLimit,
      cold: terms.cold,
      memoryLimit: terms.memoryLimit,
    };
    // Taking turns to go first cancels any drift in the machine's speed.
    const turn = (round + i) % 2;
    const blocks = [await sides[turn](request), await sides[1 - turn](request)];
    pairs.push({ instance: instances[i].name, solver: label, a: blocks[turn], b: blocks[1 - turn] });
    observer.progress(pairs.length, tasks.length, `${instances[i].name} ${label}`);
  });
  return {
    version: 1,
    commits: builds.map(({ commit }) => commit),
    thresholds,
    ...judgePairs(pairs, thresholds),
    pairs,
  };
}
