import { InputError } from "../../support/errors.js";

/** HiGHS has a 2 GiB heap, and a model of this many coefficients takes most of it before any search. */
const MOST_NONZEROS = 6_000_000;

/** Neither a crash nor a time-out: the solver never began. */
export class TooLarge extends InputError {}

/** Refuses a model from its predicted size, before any of it is built. */
export function requireFit(stage: "admin" | "teaching" | "joint", nonzeros: number): void {
  if (nonzeros <= MOST_NONZEROS) return;
  const millions = (count: number): string => `${(count / 1e6).toFixed(1)} million`;
  const [name, cure] =
    stage === "joint"
      ? ["the joint model", "vns needs no model"]
      : [`the paper's per-student ${stage} model`, "the grouped model has the same optimum"];
  throw new TooLarge(
    `${name} cannot fit in memory: it needs ${millions(nonzeros)} coefficients and the limit is ${millions(MOST_NONZEROS)}; ${cure}`,
  );
}
