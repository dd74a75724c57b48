import { join } from "node:path";
import { range } from "../../instances/support/arrays.js";
import { InputError, quote } from "../../instances/support/errors.js";
import { writeWhole } from "../../instances/support/files.js";
import { formatJson } from "../../instances/support/json.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { gatherInstances } from "../experiment/define.js";
import type { Observer } from "../experiment/run-experiment.js";
import { requireRepository } from "../provenance/git.js";
import { inParallel } from "../support/parallel.js";
import { type Judgement, judgePairs, type Pair, type Thresholds } from "./regression.js";
import { buildRevision, resolveCommit, runBlock } from "./revision.js";
import { Workshop } from "./workshop.js";

const LEAST_ROUNDS = 3;
/** Fewer pairs than about this leave the test too weak to tell a 30% slowdown from noise. */
const PAIRS_WANTED = 20;

export interface CompareOptions extends Thresholds {
  readonly revisions: readonly [a: string, b: string];
  readonly instances: readonly string[];
  readonly suite?: string;
  readonly solvers: readonly string[];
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

export async function compare(options: CompareOptions, observer: Observer): Promise<Comparison> {
  const top = requireRepository("compare");
  const commits = options.revisions.map((revision) => resolveCommit(top, revision));
  for (const solver of options.solvers)
    if (!builtIn("teaching", solver))
      throw new InputError(`unknown solver ${quote(solver)}; choose ${builtInNames("teaching").join(", ")}`);
  // Made once, here, so that a change to the generator cannot pass for a change to a solver.
  const instances = await gatherInstances(
    options.instances,
    options.suite ?? (options.instances.length > 0 ? null : "quick"),
  );
  const rounds = options.rounds ?? Math.max(LEAST_ROUNDS, Math.ceil(PAIRS_WANTED / instances.length));

  const workshop = new Workshop();
  try {
    observer.notify(`Building ${commits.map((commit) => commit.slice(0, 10)).join(" and ")}.`);
    const [rootA, rootB] = await Promise.all(commits.map((commit, i) => buildRevision(workshop, top, commit, "ab"[i])));
    const files = instances.map((_, i) => join(workshop.folder, `instance-${i}.json`));
    instances.forEach((instance, i) => writeWhole(files[i], formatJson(instance)));
    const tasks = range(rounds).flatMap((round) =>
      instances.flatMap((_, i) => options.solvers.map((solver) => ({ round, i, solver }))),
    );

    const pairs: Pair[] = [];
    observer.progress(0, tasks.length, "");
    await inParallel(tasks, options.jobs, async ({ round, i, solver }) => {
      const runs = options.runs ?? builtIn("teaching", solver)!.trackedRuns ?? 1;
      const request = {
        instance: instances[i],
        file: files[i],
        solver,
        runs,
        seed: options.seed + round * runs,
        timeLimit: options.timeLimit,
      };
      // Taking turns to go first cancels any drift in the machine's speed.
      const aFirst = (round + i) % 2 === 0;
      const first = await runBlock(workshop, aFirst ? rootA : rootB, request);
      const second = await runBlock(workshop, aFirst ? rootB : rootA, request);
      pairs.push({ instance: instances[i].name, solver, a: aFirst ? first : second, b: aFirst ? second : first });
      observer.progress(pairs.length, tasks.length, `${instances[i].name} ${solver}`);
    });
    const thresholds = { time: options.time, quality: options.quality, alpha: options.alpha };
    return { version: 1, commits, thresholds, ...judgePairs(pairs, thresholds), pairs };
  } finally {
    workshop.close();
  }
}
