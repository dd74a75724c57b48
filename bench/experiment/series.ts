import { contentOf } from "../../instances/formats/plain-format.js";
import { type Factors, factorsOf } from "../../instances/generator/factors.js";
import { type Entry, holds, statusOf } from "../../instances/library/entry.js";
import { recognise } from "../../instances/library/library.js";
import type { Instance } from "../../instances/problem/instance.js";
import { shortfallWeightOf } from "../../instances/problem/weight.js";
import type { Claim } from "../../run/harness/verdict.js";
import { groupBy } from "../../support/arrays.js";
import type { Entrant, RunRecord } from "./formats.js";
import type { Results } from "./store.js";
import { batchesOf } from "./tasks.js";
import { requireView } from "./view.js";

/** The finished runs of one solver on one instance. */
export interface Series {
  readonly instance: string;
  readonly solver: Entrant;
  readonly records: readonly RunRecord[];
  readonly planned: number;
  /** Two series with the same are the same runs: of one configuration under two spellings, or one instance under two names. */
  readonly identity: string;
  readonly library: Entry | null;
  readonly factors: Factors;
  /** The solver as it was typed, whatever its label. */
  readonly configuration: string;
}

/** An experiment as its view shows it. */
export interface Shown extends Results {
  readonly series: readonly Series[];
  /** Those of the solvers that the view leaves out. */
  readonly hidden: readonly Series[];
}

export function shownOf(results: Results): Shown {
  const { experiment, view = {} } = results;
  const shown = new Map(
    [...requireView(view, experiment.solvers)].map(([entrant, name]) => [entrant, { ...entrant, name }]),
  );
  const [all, order] = [seriesOf(results), [...shown.keys()]];
  const series = [
    ...groupBy(
      all.filter(({ solver }) => shown.has(solver)),
      ({ instance }) => instance,
    ).values(),
  ]
    .flatMap((own) => own.sort((a, b) => order.indexOf(a.solver) - order.indexOf(b.solver)))
    .map((one) => {
      const solver = shown.get(one.solver)!;
      return { ...one, solver, records: one.records.map((run) => ({ ...run, solver: solver.name })) };
    });
  const hidden = all.filter(({ solver }) => !shown.has(solver));
  return { ...results, experiment: { ...experiment, solvers: [...shown.values()] }, series, hidden };
}

export function seriesOf({ experiment, instances, runs, ownSuite = [] }: Results): Series[] {
  const entries = new Map([...instances].map(([hash, instance]) => [hash, entryAbout(instance, ownSuite)]));
  return batchesOf(experiment).map(({ instance, solver, runs: planned }) => ({
    instance: instance.name,
    solver,
    records: planned.flatMap(({ key }) => {
      const run = runs.get(key);
      // It may have been made under another spelling of the configuration. Stored runs that crashed with a plan may say feasible.
      return run ? { ...run, solver: solver.name, status: run.error === null ? run.status : "error" } : [];
    }),
    planned: planned.length,
    identity: planned[0].key,
    library: entries.get(instance.hash)!,
    factors: factorsOf(instance.generator ?? entries.get(instance.hash)?.generator),
    configuration: solver.name,
  }));
}

/** A user's suite may hold an instance of the library. Its name and family then stand, with the better values of the two. */
function entryAbout(instance: Instance, ownSuite: readonly Entry[]): Entry | null {
  const [ours, content] = [recognise(instance), contentOf(instance)];
  const own = ownSuite.find((entry) => holds(entry, content, shortfallWeightOf(instance)));
  if (!own || !ours) return own ?? ours;
  const { best, plan, planBy } = (own.best ?? Infinity) < (ours.best ?? Infinity) ? own : ours;
  const { bound, boundBy } = own.bound > ours.bound ? own : ours;
  const status = best === null ? ours.status : statusOf(best, bound);
  return { generator: ours.generator, ...own, status, best, plan, planBy, bound, boundBy };
}

export function claimsOf(entry: Entry | null): Claim[] {
  if (!entry) return [];
  const bound = entry.status === "optimal" || (entry.boundBy && entry.status !== "infeasible") ? entry.bound : null;
  return [{ solver: "the library", status: entry.status, objective: entry.best, bound }];
}

/** Without the runs that were too large to begin, which say nothing of time or quality. */
export function begunIn({ records }: Pick<Series, "records">): RunRecord[] {
  return records.filter(({ tooLarge, objective }) => !tooLarge || objective !== null);
}

export function hasFailed({ error, tooLarge }: RunRecord): boolean {
  return error !== null && !tooLarge;
}
