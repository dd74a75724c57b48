// What several solves, each for a least number of fixed subjects, establish together.
import { TOLERANCE } from "../instances/problem/instance.js";
import type { Status } from "../solvers/interface/solver.js";
import { verdictOf } from "./harness/verdict.js";

/** The cheapest plan found that fixes at least this many subjects. */
export interface FrontPoint {
  /** The classes must fix at least this many subjects. */
  readonly fixedSubjects: number;
  /** The cost of the best such plan that was found. */
  readonly objective: number | null;
  /** No such plan costs less. */
  readonly bound: number | null;
  /** Whether that plan is proven to be the cheapest. */
  readonly status: Status;
}

type Solve = Omit<FrontPoint, "fixedSubjects"> & { readonly fixedSubjects: number | null };

/**
 * `solves` are by the least number asked for, in rising order. A plan also serves every lower number, and a bound every
 * higher one. `first` is the best answer to the lowest.
 */
export function frontOf<S extends Solve>(
  solves: ReadonlyMap<number, S>,
): { points: FrontPoint[]; first: S; contradictions: string[] } {
  const all = [...solves].map(([least, solve]) => ({
    ...solve,
    least,
    solve,
    solver: `the solve for ${least} fixed subjects`,
  }));
  const verdicts = all.map((own, i) => {
    // Among equal plans the verdict takes the first, so those that fix more go first.
    const plans = all
      .slice(i)
      .reverse()
      .map((other) => ({ ...other, bound: null, status: "unknown" as Status }));
    const bounds = all
      .slice(0, i + 1)
      .map((other) => ({ ...other, objective: null, status: other === own ? own.status : "unknown" }));
    return verdictOf([...plans.filter(({ objective }) => objective !== null), ...bounds]);
  });
  const points = verdicts.flatMap(({ status, best, bound }, i): FrontPoint | [] => {
    const isOwn = !best || best.least === all[i].least;
    // Where a later plan is as cheap, a point remains only to show that a proof is lacking.
    if (!isOwn && (bound === null || bound > best.objective! - TOLERANCE)) return [];
    const fixedSubjects = isOwn ? (all[i].fixedSubjects ?? all[i].least) : all[i].least;
    return { fixedSubjects, objective: best?.objective ?? null, bound, status };
  });
  const [{ best, status, bound }] = verdicts;
  return {
    points,
    first: best && all[0].status !== "error" ? { ...best.solve, status, bound } : all[0].solve,
    contradictions: verdicts.flatMap((verdict) => verdict.contradictions),
  };
}
