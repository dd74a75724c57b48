// Soundness by attack: whatever is done, the checker accepts no claim above a brute-force optimum.
import { expect } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { findCertificate } from "../../exact/certificate/certify.js";
import { Prover } from "../../exact/certificate/prover.js";
import { Incumbent } from "../../exact/proof/incumbent.js";
import { applyPrices } from "../../instances/certificate/bound.js";
import { type CourseCosts, courseCostsAt } from "../../instances/certificate/by-course.js";
import { Case } from "../../instances/certificate/case.js";
import { Claim } from "../../instances/certificate/claim.js";
import { Counts } from "../../instances/certificate/counts.js";
import { type Line, Proof } from "../../instances/certificate/proof.js";
import { checkPlan } from "../../instances/checker/check.js";
import type { Instance, Plan } from "../../instances/problem/instance.js";
import { fromPlan } from "../../instances/problem/numbering.js";
import { exact } from "../../solvers/teaching/exact.js";
import { vnsPaper } from "../../solvers/teaching/searches.js";
import { range } from "../../support/arrays.js";
import { pick, type Random, randomInt, seededRandom } from "../../support/random.js";
import { bestObjective } from "../helpers/brute-force.js";
import { solveHere } from "../helpers/instances.js";
import { largerInstance, tinyInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

function accepts(counts: Counts, bound: number, lines: readonly unknown[]): boolean {
  const proof = new Proof(counts, new Claim(counts.instance, bound));
  return lines.every((line) => proof.follow(line) === null) && proof.isFinished;
}

function forged(lines: readonly Line[], others: readonly Line[], counts: Counts, random: Random): Line[] {
  const copy = structuredClone(lines) as Line[];
  const anyCount = () => randomInt(random, counts.most.length);
  for (let edits = 1 + randomInt(random, 4); edits > 0 && copy.length > 0; edits--) {
    const at = randomInt(random, copy.length);
    const { rooms, prices, assume } = copy[at];
    const anyPrice = () => Math.round((prices?.scale ?? 1) * (random() - 0.5) * pick(random, [1, 8, 1e3, 1e7, 1e12]));
    pick(random, [
      () => copy.splice(at, 1),
      () => copy.splice(at, 0, structuredClone(pick(random, [...copy, ...others]))),
      () =>
        copy.splice(at, 0, { assume: [anyCount(), pick(random, ["<=", ">="] as const), randomInt(random, 4) - 1] }, {}),
      () => (copy[at] = { ...pick(random, [...copy, ...others]), assume }),
      () => (copy.length = at + 1) && delete copy[at].assume,
      () => assume && (assume[pick(random, [0, 2] as const)] += pick(random, [-1, 1])),
      () => assume && (assume[1] = assume[1] === "<=" ? ">=" : "<="),
      () => prices && (prices.scale = pick(random, [1, 3, prices.scale * 2, prices.scale / 2, 2 ** 52])),
      () => prices && (prices.seats[randomInt(random, prices.seats.length)] = anyPrice()),
      () => prices && (prices.seats = prices.seats.map(() => anyPrice())),
      () => (copy[0].rooms = { scale: prices?.scale ?? 1, blocks: counts.blocks.map(anyPrice) }),
      () => rooms && (rooms.blocks[randomInt(random, rooms.blocks.length)] += anyPrice()),
      () => prices?.counts.push([anyCount(), anyPrice()]),
      () => prices?.shares.push([anyCount(), pick(random, [0, -prices.scale, 2 * prices.scale, anyPrice()])]),
      () => prices?.counts.forEach((pair) => (pair[1] *= pick(random, [-1, 2, 1e4]))),
    ])();
  }
  return copy;
}

/** A prover that is never told of a plan goes on to the last layout, with the best prices there are. */
function provesBlindly(counts: Counts, bound: number): boolean {
  const indexed = indexInstance(counts.instance);
  const blind = Object.assign(new Incumbent(indexed), { consider() {} });
  let looks = 0;
  return new Prover(indexed, counts, blind, seededRandom(1)).attempt(bound, () => looks++ > 2000) !== null;
}

let earlier: Line[] = [];

crosscheck("certificates of tiny instances", { slice: 16, whole: 3000, slow: [0, 12] }, async (seed) => {
  const [instance, random] = [tinyInstance(seed), seededRandom("forgery", seed)];
  const [counts, optimum] = [new Counts(instance), bestObjective(instance) ?? Infinity];
  // Without a plan, the prover must find the optimum itself. That can take long, so it gets one where it is slow.
  let looks = 0;
  const alone = findCertificate(instance, null, () => (looks++ < 100 ? 1e6 : 0));
  expect(alone.bound).toBeLessThanOrEqual(optimum + 1e-9);
  const found = looks < 100 ? alone : findCertificate(instance, (await solveHere(exact, instance)).solution, () => 1e6);
  const lines: Line[] = found.lines.map((line) => JSON.parse(line));
  expect(found.bound).toEqual(optimum === Infinity ? optimum : expect.closeTo(optimum, 6));
  expect([accepts(counts, found.bound, lines), accepts(counts, found.bound / 2, lines)]).toEqual([true, true]);
  for (const at of range(Math.min(lines.length, 4)).map(() => randomInt(random, lines.length)))
    expect(accepts(counts, found.bound, lines.toSpliced(at, 1))).toBe(false);
  if (optimum === Infinity) return ((earlier = lines), "infeasible");

  const above = [optimum * (1 + 1e-12) + 1e-12, optimum + 0.5, optimum + 1, Infinity];
  for (const bound of above)
    expect([accepts(counts, bound, lines), accepts(counts, bound, earlier)]).toEqual([false, false]);
  for (let tries = 0; tries < 40; tries++)
    expect(accepts(counts, pick(random, above), forged(lines, earlier, counts, random))).toBe(false);
  expect(provesBlindly(counts, pick(random, above.slice(0, 3)))).toBe(false);
  // The nearest twins have proofs that nearly fit.
  for (const twin of twinsOf(instance, random)) {
    const cost = found.plan && checkPlan(twin, found.plan).objective;
    if (cost !== null) expect(accepts(new Counts(twin), cost + 1e-6, lines)).toBe(false);
  }
  earlier = lines;
  return "optimal";
});

function twinsOf(instance: Instance, random: Random): Instance[] {
  const room = pick(random, instance.rooms);
  const rooms = instance.rooms.map((one) => (one === room ? { ...room, min: Math.max(0, room.min - 1) } : one));
  return [{ ...instance, rooms }, { ...instance, shortfallWeight: (instance.shortfallWeight ?? 5) * 0.9 }]; // prettier-ignore
}

/** The value of every count in the plan, with its slots in this order. */
function countsOf(counts: Counts, plan: Plan, slots: readonly number[]): number[] {
  const { offerings, seats } = fromPlan(counts.instance, plan);
  const values = range(counts.most.length).map(() => 0);
  slots.forEach((was, slot) => {
    counts.blocks.forEach(({ rooms }, block) => {
      for (const k of rooms.map((room) => offerings[room * 3 + was]).filter((course) => course >= 0))
        for (const when of [slot, 3])
          for (const count of [
            counts.ofCourse(when, k),
            counts.inBlock(block, when, k),
            counts.ofSubject(when, counts.subjectOf[k]),
          ])
            values[count]++;
    });
    counts.groups.forEach(({ students, courses }, g) => {
      for (const student of students)
        values[counts.ofGroup(g, slot, courses.indexOf(offerings[seats[student * 3 + was] * 3 + was]))]++;
    });
  });
  return values;
}

const SLOT_ORDERS = ["012", "021", "102", "120", "201", "210"].map((order) => [...order].map(Number));

crosscheck("no step of the certificate checker loses a plan", { slice: 20, whole: 1000 }, async (seed) => {
  const [instance, random] = [(seed % 2 ? tinyInstance : largerInstance)(seed), seededRandom("steps", seed)];
  const { solution: plan } = await solveHere(vnsPaper, instance, { effort: 0.0005, seed });
  if (!plan) return "without a plan";
  const [counts, cost] = [new Counts(instance), checkPlan(instance, plan).objective!];
  const claim = new Claim(instance, cost + 1e-6);
  const sparse = (valueOf: () => number) =>
    new Map(range(randomInt(random, 12)).map(() => [randomInt(random, counts.most.length), valueOf()]));
  // The walk follows the plan: into the assumed case if one of its images is there, and otherwise into the rest.
  let [part, images] = [new Case(counts), SLOT_ORDERS.map((slots) => countsOf(counts, plan, slots))];
  for (let step = 0; step < 300; step++) {
    const size = pick(random, [0, 10, 100, 1000]);
    const anyPrice = () => Math.round(size * (2 * random() - 1));
    const seats = range(3 * counts.courses).map(anyPrice);
    const blocks = counts.blocks.map(({ isAdmin }) => (isAdmin ? anyPrice() : Math.abs(anyPrice())));
    if (step % 20 === 0) part.byCourse = courseCostsAt(counts, claim, { scale: 100, blocks }) as CourseCosts;
    part.applyCounts();
    applyPrices(part, claim, {
      scale: 100,
      seats,
      counts: sparse(anyPrice),
      shares: sparse(() => randomInt(random, 101)),
    });
    const isHeld = (values: number[]) => values.every((value, i) => part.least[i] <= value && value <= part.most[i]);
    expect([part.isEmpty, images.every(isHeld)]).toEqual([false, true]);

    const count = randomInt(random, random() < 0.3 ? 4 * counts.courses : counts.most.length);
    const [relation, value] = [
      pick(random, ["<=", ">="] as const),
      pick(random, images)[count] + randomInt(random, 3) - 1,
    ];
    const assumed = part.split([count, relation, value]);
    const keeping = images.filter((values) => (relation === "<=" ? values[count] <= value : values[count] >= value));
    if (keeping.length > 0) [part, images] = [assumed, keeping];
  }
  return "followed";
});
