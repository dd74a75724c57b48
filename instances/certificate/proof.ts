// Follows the lines of a proof. Each takes the next case, applies its prices, and then splits it or must have emptied it.
import { z } from "zod";
import { sum } from "../../support/arrays.js";
import { SLOT_COUNT } from "../problem/instance.js";
import { applyPrices, type Prices, reachOf } from "./bound.js";
import { courseCostsAt } from "./by-course.js";
import { Case } from "./case.js";
import type { Claim } from "./claim.js";
import { type Counts, MOST_REACH } from "./counts.js";

/** For the cases that wait their turn. */
const MOST_BYTES = 2 ** 28;

const pairs = z.array(z.tuple([z.int().min(0), z.int()]));
const lineSchema = z.strictObject({
  rooms: z.strictObject({ scale: z.int().min(1), blocks: z.array(z.int()) }).optional(),
  prices: z.strictObject({ scale: z.int().min(1), seats: z.array(z.int()), counts: pairs, shares: pairs }).optional(),
  assume: z.tuple([z.int().min(0), z.enum(["<=", ">="]), z.int32()]).optional(),
});
export type Line = z.infer<typeof lineSchema>;

export class Proof {
  private readonly mostWaiting: number;
  /** The next one last. */
  private readonly waiting: Case[];
  private lines = 0;

  constructor(
    private readonly counts: Counts,
    private readonly claim: Claim,
  ) {
    this.waiting = [new Case(counts)];
    this.waiting[0].isEmpty ||= claim.at(1).limit < 0;
    this.mostWaiting = mostWaitingCases(counts);
  }

  get isFinished(): boolean {
    return this.waiting.length === 0;
  }

  /** Returns what is wrong with the line, if anything. After that, the proof is void. */
  follow(value: unknown): string | null {
    const { counts, claim, waiting } = this;
    const { data: line, error } = lineSchema.safeParse(value);
    if (!line) return `${error.issues[0].path.join(".") || "the line"} is malformed`;
    const part = waiting.pop();
    if (!part) return "the proof has ended already";

    if (this.lines++ > 0 && line.rooms) return "only the first line of a proof may price rooms";
    const byCourse = line.rooms && courseCostsAt(counts, claim, line.rooms);
    if (typeof byCourse === "string") return byCourse;
    if (byCourse) part.byCourse = byCourse;
    const prices = line.prices && {
      ...line.prices,
      counts: new Map(line.prices.counts),
      shares: new Map(line.prices.shares),
    };
    const fault = prices && this.faultOf(prices);
    if (fault) return fault;
    part.applyCounts();
    if (!part.isEmpty && prices) applyPrices(part, claim, prices);

    if (!line.assume) return part.isEmpty ? null : "its prices leave room for a plan below the bound";
    if (line.assume[0] >= counts.most.length) return `there is no count ${line.assume[0]}`;
    if (waiting.length >= this.mostWaiting) return `more cases wait than this instance's limit of ${this.mostWaiting}`;
    waiting.push(part, part.split(line.assume));
    return null;
  }

  private faultOf(prices: Prices): string | null {
    const { counts } = this;
    if (prices.seats.length !== SLOT_COUNT * counts.courses)
      return `expected ${SLOT_COUNT * counts.courses} prices of seats`;
    for (const count of [...prices.counts.keys(), ...prices.shares.keys()])
      if (count >= counts.most.length) return `there is no count ${count}`;
    for (const share of prices.shares.values())
      if (share < 0 || share > prices.scale) return `a share of ${share} lies outside 0 to the scale`;
    return reachOf(counts, this.claim, prices) <= MOST_REACH
      ? null
      : "its prices are so large that a sum could overflow";
  }
}

/** As many as fit the memory that a proof may take. */
export function mostWaitingCases({ blocks, most }: Counts): number {
  const lineUps = sum(blocks.map((block) => block.lineUps.byteLength));
  return Math.floor(MOST_BYTES / (2 * most.byteLength + lineUps + 2 ** 12));
}
