// What several runs on one instance establish together.
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { Status } from "../../solvers/interface/solver.js";

export interface Claim {
  /** Who made it, for messages. */
  readonly solver: string;
  readonly status: Status;
  readonly objective: number | null;
  readonly bound: number | null;
}

export interface Verdict<C extends Claim> {
  readonly status: Status;
  /** The first of the runs with the best objective. */
  readonly best: C | null;
  readonly bound: number | null;
  /** Proofs that a checked plan refutes. Any entry here is a bug in a solver. */
  readonly contradictions: readonly string[];
}

/** `sign` is 1 when minimising and −1 when maximising. */
export function verdictOf<C extends Claim>(claims: readonly C[], sign = 1): Verdict<C> {
  const best = claims.reduce<C | null>(
    (leader, claim) =>
      claim.objective !== null && (!leader || sign * (leader.objective! - claim.objective) > TOLERANCE)
        ? claim
        : leader,
    null,
  );
  const refuted = claims.filter(
    ({ status, bound }) =>
      best && (status === "infeasible" || (bound !== null && sign * (bound - best.objective!) > TOLERANCE)),
  );
  const contradictions = refuted.map(({ solver, status, bound }) => {
    const proof =
      status === "infeasible"
        ? "that no plan exists"
        : status === "optimal"
          ? `an optimum of ${bound}`
          : `a bound of ${bound}`;
    return `${solver} "proved" ${proof}, but ${best!.solver} has a checked plan of ${best!.objective}`;
  });
  if (contradictions.length > 0)
    return { status: "error", best, bound: null, contradictions: [...new Set(contradictions)] };

  const bounds = claims.flatMap(({ bound }) => bound ?? []);
  const bound = bounds.length > 0 ? bounds.reduce((a, b) => sign * Math.max(sign * a, sign * b)) + 0 : null;
  const some = (status: Status): boolean => claims.some((claim) => claim.status === status);
  if (best)
    return {
      status: bound !== null && Math.abs(bound - best.objective!) <= TOLERANCE ? "optimal" : "feasible",
      best,
      bound,
      contradictions,
    };
  if (some("infeasible")) return { status: "infeasible", best, bound: null, contradictions };
  return { status: some("error") && !some("unknown") ? "error" : "unknown", best, bound, contradictions };
}
