// The lines of a proof as they are found. Each passes through the checker's own steps, so what those empty is done.
import { applyPrices, type Prices, reachOf } from "../../instances/certificate/bound.js";
import { courseCostsAt } from "../../instances/certificate/by-course.js";
import type { Assumption, Case } from "../../instances/certificate/case.js";
import { Claim } from "../../instances/certificate/claim.js";
import { type Counts, MOST_REACH } from "../../instances/certificate/counts.js";
import { CERTIFICATE_LIMITS } from "../../instances/certificate/lines.js";
import { type Line, mostWaitingCases } from "../../instances/certificate/proof.js";
import { objectiveStep } from "../../instances/problem/weight.js";

/** Prices at their own values, as an LP gives them. */
export interface Suggestion {
  readonly seats: readonly number[];
  readonly counts: readonly (readonly [count: number, price: number])[];
  readonly shares: readonly (readonly [count: number, share: number])[];
}

/** Ends an attempt: time has run out, the proof has outgrown the format, or rounding keeps a case open. */
export class GivingUp extends Error {}

/** Rounding to them costs a bound far less than a step of the objective. */
const SCALES = { whole: 2 ** 22, fractional: 2 ** 34 };
const MOST_BYTES = 2 ** 28;

export class Transcript {
  readonly lines: string[] = [];
  /** For an LP: a little above the dearest cheap plan, so that what it rules out stays so once its prices are rounded. */
  limit = 0;
  private claim: Claim;
  private readonly scale: number;
  private readonly mostWaiting: number;
  private rooms: Line["rooms"];
  private waiting = 0;
  private bytes = 0;

  constructor(
    private readonly counts: Counts,
    public bound: number,
    readonly shouldStop: () => boolean,
  ) {
    this.claim = this.aimAt(bound);
    this.scale = objectiveStep(counts.instance) === 1 ? SCALES.whole : SCALES.fractional;
    this.mostWaiting = mostWaitingCases(counts);
  }

  /** What the lines so far prove of a higher bound, they prove of a lower one. */
  aimAt(bound: number): Claim {
    this.claim = new Claim(this.counts.instance, (this.bound = bound));
    const dearest = this.claim.at(SCALES.fractional).limit / SCALES.fractional;
    this.limit = dearest + Math.min(0.05, (bound - dearest) / 2);
    return this.claim;
  }

  /** Before any line. It does nothing where the checker would refuse, for the instance's size. */
  priceRooms(whole: Case, prices: Float64Array): void {
    const scale = SCALES.whole;
    const rooms = { scale, blocks: Array.from(prices, (price) => Math.round(price * scale)) };
    const byCourse = courseCostsAt(this.counts, this.claim, rooms);
    if (typeof byCourse !== "string") [whole.byCourse, this.rooms] = [byCourse, rooms];
  }

  /** Returns the prices for the case's line, and their bound. A line has only one set of them. */
  apply(part: Case, { seats, counts, shares }: Suggestion): { prices: Prices; bound: number } {
    // Prices that could overflow are given fewer digits, and in the end made smaller, which only weakens them.
    for (let factor = this.scale; ; factor /= 2) {
      const scale = Math.max(1, factor);
      const scaled = (pairs: Suggestion["counts"], by: number, usual: number): Map<number, number> =>
        new Map(
          pairs
            .map(([count, value]) => [count, Math.round(value * by)] as const)
            .filter(([, value]) => value !== usual),
        );
      const prices = {
        scale,
        seats: seats.map((price) => Math.round(price * factor)),
        counts: scaled(counts, factor, 0),
        shares: scaled(shares, scale, scale),
      };
      if (reachOf(this.counts, this.claim, prices) <= MOST_REACH)
        return { prices, bound: applyPrices(part, this.claim, prices) };
      if (factor === 0) throw new GivingUp();
    }
  }

  /** A line for prices that have narrowed the case, and lead to no branch. It rules out a count below 0. */
  note(part: Case, prices: Prices): void {
    this.refute(part, [0, "<=", -1], () => this.close(), prices);
  }

  /** The last line of an empty case. */
  close(prices?: Prices): void {
    this.write(prices);
  }

  /** Splits the case, and has `search` show that the assumed part is empty. */
  refute(part: Case, assumption: Assumption, search: (assumed: Case) => void, prices?: Prices): void {
    if (this.waiting++ >= this.mostWaiting) throw new GivingUp();
    this.write(prices, assumption);
    search(part.split(assumption));
    this.waiting--;
  }

  private write(prices?: Prices, assumption?: Assumption): void {
    const line: Line = {
      rooms: this.lines.length === 0 ? this.rooms : undefined,
      prices: prices && {
        scale: prices.scale,
        seats: [...prices.seats],
        counts: [...prices.counts],
        shares: [...prices.shares],
      },
      assume: assumption && [...assumption],
    };
    const text = JSON.stringify(line);
    const { lines, lineBytes } = CERTIFICATE_LIMITS;
    const isOutsized =
      this.lines.push(text) >= lines || text.length > lineBytes || (this.bytes += text.length) > MOST_BYTES;
    if (isOutsized || this.shouldStop()) throw new GivingUp();
  }
}
