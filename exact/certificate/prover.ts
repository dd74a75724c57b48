// Branch and price, depth first, over the checker's own cases. The relaxation only suggests prices and branches.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Prices } from "../../instances/certificate/bound.js";
import { type Assumption, Case } from "../../instances/certificate/case.js";
import { ALL_DAY, type Counts } from "../../instances/certificate/counts.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import type { Branching } from "../../models/linear/linear-model.js";
import { roundUp } from "../../models/linear/margins.js";
import type { Random } from "../../support/random.js";
import { Pseudocosts } from "../branching/pseudocosts.js";
import { type Memory, PatternRelaxation } from "../patterns/relaxation.js";
import { type CountsBelow, countsBelow } from "../proof/count-list.js";
import type { Incumbent } from "../proof/incumbent.js";
import { layoutJudge } from "../proof/layout-judge.js";
import { menusBelow, SHORT_LIST } from "../proof/menu-list.js";
import { Clashes } from "./clashes.js";
import { solveSeating } from "./seating-program.js";
import { GivingUp, Transcript } from "./transcript.js";
import { Translation } from "./translation.js";

const WHOLE = 1e-6;

/** What a case has from the one before it. */
interface Origin {
  readonly memory?: Memory;
  /** Whether the case has one layout. */
  readonly isFixed?: boolean;
  /** For the pseudocosts. */
  readonly branch?: {
    readonly variable: number;
    readonly direction: number;
    readonly value: number;
    readonly bound: number;
  };
}

export class Prover {
  readonly byCourse: CountsBelow;
  private readonly relaxation: PatternRelaxation;
  private readonly translation: Translation;
  private readonly clashes: Clashes;
  private readonly branching: Branching;
  private readonly pseudocosts: Pseudocosts;
  private readonly judge: (offerings: Int8Array) => void;
  private shouldStop = (): boolean => false;

  /** The incumbent is given any better plan that turns up. */
  constructor(
    private readonly indexed: IndexedInstance,
    private readonly counts: Counts,
    private readonly incumbent: Incumbent,
    random: Random,
  ) {
    this.relaxation = new PatternRelaxation(indexed, () => this.shouldStop(), false);
    this.translation = new Translation(indexed, counts, this.relaxation);
    this.clashes = new Clashes(indexed);
    this.byCourse = countsBelow(indexed, incumbent);
    // As in `exact`: where the menus are few, it is not the counts that decide.
    const hasFewCounts = this.byCourse.counts !== null && !menusBelow(indexed, incumbent, SHORT_LIST).menus;
    this.branching = this.relaxation.choices.branching(hasFewCounts);
    this.pseudocosts = new Pseudocosts(this.branching);
    this.judge = layoutJudge(indexed, incumbent, random);
  }

  /** A proof of one line, for as much of this bound as the relaxation gives. */
  atRoot(goal: number, shouldStop: () => boolean): Transcript | null {
    const { counts, relaxation, translation } = this;
    this.shouldStop = shouldStop;
    const priced = (bound: number): { transcript: Transcript; whole: Case } => {
      const [transcript, whole] = [new Transcript(counts, bound, () => false), new Case(counts)];
      whole.applyCounts();
      return { transcript, whole };
    };
    const first = priced(goal);
    relaxation.solve(translation.boxOf(first.whole), first.transcript.limit);
    const suggestion = translation.suggestionOf(relaxation.prices);
    const reached = roundUp(first.transcript.apply(first.whole, suggestion).bound, objectiveStep(counts.instance));
    const { transcript, whole } = priced(Math.max(0, Math.min(goal, reached)));
    transcript.close(transcript.apply(whole, suggestion).prices);
    return whole.isEmpty ? transcript : null;
  }

  /** A proof of this bound, or of the cost of a cheaper plan that it finds. Null if it gives up. */
  attempt(bound: number, shouldStop: () => boolean): Transcript | null {
    this.shouldStop = shouldStop;
    const transcript = new Transcript(this.counts, bound, shouldStop);
    const whole = new Case(this.counts);
    if (this.byCourse.prices) transcript.priceRooms(whole, this.byCourse.prices);
    try {
      this.searchCase(whole, {}, transcript);
      return transcript;
    } catch (error) {
      if (error instanceof GivingUp) return null;
      throw error;
    }
  }

  /** Writes lines until the case is empty, branching as deep as that takes. */
  private searchCase(part: Case, origin: Origin, transcript: Transcript): void {
    const { relaxation, translation } = this;
    for (;;) {
      this.clashes.settle(part, transcript);
      if (part.isEmpty) return transcript.close();
      const cheapest = part.byCourse?.costs.map((costs, k) => part.cheapestSections(costs, k));
      if (cheapest && this.refuteCounts(part, (k) => cheapest[k], origin.memory, transcript)) {
        origin = { memory: origin.memory };
        continue;
      }
      const box = translation.boxOf(part);
      // The relaxation narrows its box, which the checker has not followed.
      const relaxed = relaxation.solve(
        { lower: box.lower.slice(), upper: box.upper.slice() },
        transcript.limit,
        origin.memory,
      );
      if (this.shouldStop()) throw new GivingUp();
      const { prices, bound } = transcript.apply(part, translation.suggestionOf(relaxation.prices));
      if (origin.branch) {
        const { variable, direction, value, bound: before } = origin.branch;
        const distance = Math.abs(Math.floor(value) + direction - value);
        this.pseudocosts.record(variable, direction, (Math.min(bound, transcript.limit + 1) - before) / distance);
      }
      if (part.isEmpty) return transcript.close(prices);

      const values = relaxed?.values ?? box.lower;
      const sectionsOf = (k: number): number => Math.ceil(values[relaxation.choices.inAllRooms(ALL_DAY, k)] - WHOLE);
      if (relaxed && this.refuteCounts(part, sectionsOf, relaxed.memory, transcript, prices)) {
        origin = { memory: relaxed.memory };
        continue;
      }
      const variable = this.pseudocosts.choose(values, box, WHOLE);
      const assumption: Assumption | null =
        variable === undefined
          ? this.towardsLayout(part, relaxed?.values, transcript)
          : [translation.countOf[variable], ">=", Math.ceil(values[variable])];
      if (!assumption) {
        transcript.note(part, prices);
        if (origin.isFixed) return this.searchLayout(part, translation.layoutOf(part), transcript);
        // These prices may have fixed it. The relaxation must still see it so, since only that knows the teachers.
        origin = { memory: relaxed?.memory, isFixed: true };
        continue;
      }
      const originOf = (direction: number): Origin => ({
        memory: relaxed?.memory,
        branch: variable === undefined ? undefined : { variable, direction, value: values[variable], bound },
      });
      transcript.refute(part, assumption, (assumed) => this.searchCase(assumed, originOf(1), transcript), prices);
      origin = originOf(0);
    }
  }

  /** If these counts of sections clash, assumes them one by one until that shows. No LP is needed on the way. */
  private refuteCounts(
    part: Case,
    sectionsOf: (course: number) => number,
    memory: Memory | undefined,
    transcript: Transcript,
    prices?: Prices,
  ): boolean {
    const assumption = this.clashes.assumptionAgainst(part, sectionsOf);
    const search = (assumed: Case): void => {
      this.clashes.settle(assumed, transcript);
      if (!assumed.isEmpty) this.refuteCounts(assumed, sectionsOf, memory, transcript);
      this.searchCase(assumed, { memory }, transcript);
    };
    if (assumption) transcript.refute(part, assumption, search, prices);
    return assumption !== null;
  }

  /** Where the relaxation has no fraction to branch on. Null once every room's sections are fixed. */
  private towardsLayout(part: Case, values: Float64Array | undefined, transcript: Transcript): Assumption | null {
    const { choices } = this.relaxation;
    if (values) this.judge(choices.layoutOf(values));
    this.followIncumbent(transcript);
    const { lower, upper } = this.translation.boxOf(part);
    const free = this.branching.slotTriples
      .flat()
      .filter(
        (variable) =>
          variable >= choices.inPool(0, 0, 0) && lower[variable] < upper[variable] && !this.isSettled(part, variable),
      );
    const variable = free.findLast((one) => (values?.[one] ?? 0) > lower[one] + 0.5) ?? free[0];
    return variable === undefined ? null : [this.translation.countOf[variable], ">=", lower[variable] + 1];
  }

  /** Whether the variable is of an admin room that has only one line-up left. */
  private isSettled({ lineUps }: Case, variable: number): boolean {
    const block = Math.floor(this.translation.countOf[variable] / this.counts.inBlock(0, 0, 0)) - 1;
    return this.counts.blocks[block].isAdmin && lineUps[block].length === 1;
  }

  private searchLayout(part: Case, offerings: Int8Array, transcript: Transcript): void {
    for (part.applyCounts(); !part.isEmpty; part.applyCounts()) {
      const { suggestion, assumption, orders } = solveSeating(this.indexed, part, offerings, transcript);
      if (orders && !assumption) this.incumbent.consider({ offerings, orders });
      this.followIncumbent(transcript);
      const { prices } = transcript.apply(part, suggestion);
      if (part.isEmpty) return transcript.close(prices);
      if (!assumption) throw new GivingUp();
      transcript.refute(part, assumption, (assumed) => this.searchLayout(assumed, offerings, transcript), prices);
    }
    transcript.close();
  }

  private followIncumbent(transcript: Transcript): void {
    const cost = this.incumbent.best?.cost ?? Infinity;
    if (cost < transcript.bound) transcript.aimAt(cost);
  }
}
