// Finds the first commit that `compare` calls worse than a good one.
import { requireRepository } from "../../run/provenance/git.js";
import type { Observer } from "../experiment/run-experiment.js";
import { commitsUpTo, requireAncestor, resolveCommit } from "./checkout.js";
import { compareBuilds, type CompareOptions, type Comparison } from "./compare.js";
import { describeCommit } from "./entry.js";
import { type Lab, withLab } from "./lab.js";
import type { Regression } from "./regression.js";

/** Each search that is not confirmed is made again, with other seeds. */
const SEARCHES = 3;

export interface Bisection {
  readonly version: 1;
  /** The first that is worse. Null if the two ends do not differ. */
  readonly commit: string | null;
  readonly subject: string | null;
  readonly kind: Regression["kind"] | null;
  readonly solver: string | null;
  readonly message: string | null;
  /** New runs found it worse than the good end again, and the last commit before it not. */
  readonly confirmed: boolean;
  /** It is not measurably worse than that last commit, so the loss has built up over several. */
  readonly gradual: boolean;
  /** Those just before it that could not be measured. Any of them may be the true first. */
  readonly skipped: readonly string[];
  /** Every comparison, without its runs. */
  readonly steps: readonly Omit<Comparison, "pairs">[];
}

export async function bisect(options: CompareOptions, observer: Observer): Promise<Bisection> {
  const top = requireRepository("bisect");
  const [good, bad] = options.revisions.map((revision) => resolveCommit(top, revision));
  requireAncestor(top, good, bad);
  return withLab(top, options, observer, (lab) =>
    new Search(lab, options, [good, ...commitsUpTo(top, bad, good)]).run(),
  );
}

class Search {
  private readonly steps: Omit<Comparison, "pairs">[] = [];
  private readonly unusable = new Set<string>();

  /** @param commits from the good end to the bad one. */
  constructor(
    private readonly lab: Lab,
    private readonly options: CompareOptions,
    private readonly commits: readonly string[],
  ) {}

  async run(): Promise<Bisection> {
    const { commits, steps } = this;
    const sought = await this.regressions(commits[0], commits.at(-1)!);
    const none = { commit: null, subject: null, kind: null, solver: null, message: null, gradual: false, skipped: [] };
    const unmeasured = sought.find(({ kind }) => kind === "nothing measured");
    if (unmeasured) return { version: 1, ...none, ...unmeasured, confirmed: false, steps };
    if (sought.length === 0) return { version: 1, ...none, confirmed: true, steps };

    for (let search = 1; ; search++) {
      const { last, first, found } = await this.narrow(sought);
      const [before, commit] = [commits[last], commits[first]];
      const isWorse = async (a: string, b: string): Promise<Regression | undefined> =>
        likeOne(await this.regressions(a, b), sought);
      const step = await isWorse(before, commit);
      // A step from the commit before is enough only if that one is still good.
      const holds =
        last === 0
          ? step
          : (await isWorse(commits[0], before))
            ? undefined
            : (step ?? (await isWorse(commits[0], commit)));
      if (!holds && search < SEARCHES) continue;
      const { subject } = describeCommit(this.lab.top, commit);
      const skipped = commits.slice(last + 1, first);
      return {
        version: 1,
        commit,
        subject,
        ...(holds ?? found),
        confirmed: !!holds,
        gradual: !!holds && !step,
        skipped,
        steps,
      };
    }
  }

  /** The places of the last good commit and the first worse one, with only unusable ones between. */
  private async narrow(sought: readonly Regression[]): Promise<{ last: number; first: number; found: Regression }> {
    const { commits, lab, unusable } = this;
    let [last, first, found] = [0, commits.length - 1, sought[0]];
    for (;;) {
      const [middle] = [...commits.keys()]
        .filter((at) => at > last && at < first && !unusable.has(commits[at]))
        .sort((a, b) => Math.abs(2 * a - last - first) - Math.abs(2 * b - last - first));
      if (middle === undefined) return { last, first, found };
      const regressions =
        (await lab.tryBuild(commits[middle])) && (await this.regressions(commits[0], commits[middle]));
      const same = regressions && likeOne(regressions, sought);
      if (same) [first, found] = [middle, same];
      // A commit that crashes says nothing about the loss that is sought.
      else if (!regressions || regressions.some(({ kind }) => kind === "invalid plan" || kind === "nothing measured"))
        unusable.add(commits[middle]);
      else last = middle;
    }
  }

  private async regressions(a: string, b: string): Promise<readonly Regression[]> {
    const builds = [await this.lab.build(a), await this.lab.build(b)];
    const { pairs, ...step } = await compareBuilds(this.lab, builds, this.options, this.steps.length);
    const verdict = step.regressions.map(({ message }) => message).join("; ") || "no regression";
    this.lab.observer.notify(`${b.slice(0, 10)} against ${a.slice(0, 10)}, in ${pairs.length} pairs: ${verdict}.`);
    this.steps.push(step);
    // A crash also costs quality, and must not pass for that.
    const crashing = step.regressions.filter(({ kind }) => kind === "invalid plan").map(({ solver }) => solver);
    return step.regressions.filter(({ kind, solver }) => kind === "invalid plan" || !crashing.includes(solver));
  }
}

function likeOne(found: readonly Regression[], sought: readonly Regression[]): Regression | undefined {
  return found.find((one) => sought.some(({ kind, solver }) => kind === one.kind && solver === one.solver));
}
