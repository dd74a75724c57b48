// Builds commits apart from the working tree, for `compare`, `bisect` and `track --range`.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Instance } from "../../instances/problem/instance.js";
import { type Configuration, configurationOf } from "../../run/entrants/configuration.js";
import { expandGrids, type GridPoint } from "../../run/entrants/grid.js";
import { chooseBuiltIn, isSolverPath, requireSupport } from "../../run/entrants/solver-choice.js";
import { withWorkers, type Workers } from "../../run/harness/workers.js";
import { builtInNames } from "../../solvers/registry.js";
import { InputError } from "../../support/errors.js";
import { ScratchError, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import type { ExperimentOptions } from "../experiment/options.js";
import type { Observer } from "../experiment/run-experiment.js";
import { requireLimitsFit, type Terms, termsOf } from "../experiment/terms.js";
import { type Checkout, checkOut } from "./checkout.js";
import { configurationAt } from "./own-solver.js";
import { buildZouban, releaseAt } from "./revision.js";
import { Workshop } from "./workshop.js";

export interface Build extends Checkout {
  /** Of zouban, if the commit is one of its own. */
  readonly release: string | null;
  /** One for each solver that was asked for, in that order. */
  readonly configurations: readonly Configuration[];
}

export async function withLab<T>(
  top: string,
  options: ExperimentOptions,
  observer: Observer,
  use: (lab: Lab) => Promise<T>,
): Promise<T> {
  const terms = termsOf(options);
  const points = expandGrids([...new Set(terms.solvers ?? builtInNames(terms.problem, "trackedRuns"))]);
  const ours = new Map<GridPoint, Configuration>();
  for (const point of points.filter(({ solver }) => !isSolverPath(solver)))
    ours.set(
      point,
      await configurationOf(chooseBuiltIn(point.solver, terms.problem), point.parameters, terms.settings),
    );
  // Made once, here, so that a change to the generator cannot pass for a change to a solver.
  const instances = await terms.gather(observer.notify);
  const workshop = new Workshop();
  try {
    return await withWorkers((workers) =>
      use(new Lab(top, terms, points, ours, instances, workshop, workers, observer)),
    );
  } finally {
    workshop.close();
  }
}

export class Lab {
  /** Of the instances. */
  readonly files: readonly string[];
  private readonly builds = new Map<string, Promise<Build>>();

  constructor(
    readonly top: string,
    readonly terms: Terms,
    private readonly points: readonly GridPoint[],
    private readonly ours: ReadonlyMap<GridPoint, Configuration>,
    readonly instances: readonly (Instance & { name: string })[],
    readonly workshop: Workshop,
    readonly workers: Workers,
    readonly observer: Observer,
  ) {
    this.files = instances.map((_, i) => join(workshop.folder, `instance-${i}.json`));
    instances.forEach((instance, i) => writeWhole(this.files[i], formatJson(instance)));
  }

  build(commit: string): Promise<Build> {
    if (!this.builds.has(commit)) this.builds.set(commit, this.make(commit));
    return this.builds.get(commit)!;
  }

  /** Null, with a notice, for a commit that does not build. */
  async tryBuild(commit: string): Promise<Build | null> {
    try {
      return await this.build(commit);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof ScratchError) throw error;
      this.observer.notify(`Skipping ${commit.slice(0, 10)}: ${error.message.replace(/^at \w+: /, "")}`);
      this.discard(commit);
      return null;
    }
  }

  /** Hundreds of builds would fill the disk. */
  discard(commit: string): void {
    this.builds.delete(commit);
    rmSync(join(this.workshop.folder, commit), { recursive: true, force: true });
  }

  private async make(commit: string): Promise<Build> {
    const { top, ours, workshop } = this;
    const release = releaseAt(top, commit);
    const [first] = ours.values();
    if (first && release === null)
      throw new InputError(
        `${commit.slice(0, 10)} is not a revision of zouban, so it has no ${first.name}; name a solver of this repository with --solver ./PATH`,
      );
    const checkout = await checkOut(workshop, top, commit, this.observer.notify);
    if (first) await buildZouban(workshop, checkout);
    const configurations: Configuration[] = [];
    for (const point of this.points)
      configurations.push(ours.get(point) ?? (await configurationAt(checkout, point, this.terms, this.workers)));
    requireSupport(configurations, this.instances);
    requireLimitsFit(this.terms, configurations);
    return { ...checkout, release, configurations };
  }
}
