import { isDeepStrictEqual } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { slottingOf } from "../../core/from-plan.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { Ledger } from "../../core/ledger.js";
import { seatStudents } from "../../core/seating.js";
import { LoadCosts } from "../../heuristics/orders/load-costs.js";
import { OrderCosts } from "../../heuristics/orders/order-costs.js";
import { OrderLp } from "../../heuristics/orders/order-lp.js";
import { descendOrders } from "../../heuristics/orders/repair.js";
import { construct } from "../../heuristics/paper/construct.js";
import { NEIGHBOURHOODS } from "../../heuristics/paper/neighbourhoods.js";
import { penalisedLedger } from "../../heuristics/paper/vns.js";
import { PAPER_PARAMETERS, VNS_PARAMETERS } from "../../heuristics/parameters.js";
import { Layout } from "../../heuristics/vns/layout.js";
import { Neighbours } from "../../heuristics/vns/neighbourhoods.js";
import { SketchCost } from "../../heuristics/vns/sketch.js";
import { checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import { instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { generate } from "../../solvers/random-instance.js";
import { builtIn } from "../../solvers/registry.js";
import { vnsBest, vnsPaper } from "../../solvers/teaching/searches.js";
import { range } from "../../support/arrays.js";
import { randomInt, seededRandom } from "../../support/random.js";
import { sometimesTiered } from "../crosscheck/edge-instances.js";
import { awkwardInstance, confirmed, solveHere } from "../helpers/instances.js";

const SHAPE = { students: 40, admin: 4, extra: 2, subjects: 5 };

test.each(NEIGHBOURHOODS)("$name predicts the change that a full recount finds", ({ scan, apply }) => {
  let [checked, worst] = [0, 0];
  for (let seed = 0; seed < 20 && checked < 3000; seed++) {
    const indexed = indexInstance(sometimesTiered(seed, awkwardInstance(seed, { ...SHAPE, admin: 6, subjects: 7 })));
    const recount = (slotting) => {
      const fresh = penalisedLedger(indexed);
      fresh.load(slotting);
      return fresh.cost;
    };
    const random = seededRandom(seed);
    const ledger = penalisedLedger(indexed);
    ledger.load(construct(indexed, random));
    ledger.setOffering(5, 0, 1);
    for (let round = 0; round < 3; round++) {
      const start = ledger.snapshot();
      const [before, moves] = [recount(start), [] as number[][]];
      scan(ledger, (...move) => moves.push(move));
      for (const [delta, a, b, c] of moves) {
        apply(ledger, a, b, c);
        worst = Math.max(worst, Math.abs(recount(ledger.snapshot()) - before - delta));
        ledger.load(start);
        checked++;
      }
      if (moves.length === 0) break;
      const [, a, b, c] = moves[randomInt(random, moves.length)];
      apply(ledger, a, b, c);
    }
  }
  expect(worst).toBeLessThan(5e-7);
  expect(checked).toBeGreaterThan(500);
});

test("the ledger's closed form is what the checker counts once students are seated", async () => {
  let checked = 0;
  for (const seed of range(60)) {
    const instance = awkwardInstance(seed, { students: 60, admin: 8, extra: 4, subjects: 4 });
    const roomy = { ...instance, subjects: instance.subjects.map((subject) => ({ ...subject, teachers: 99 })) };
    const indexed = indexInstance(roomy);
    const random = seededRandom(seed);
    const ledger = new Ledger(indexed, 50, 0);
    ledger.load(construct(indexed, random));
    for (const step of range(600)) {
      const from = randomInt(random, ledger.orders.length);
      const to = from - (from % 6) + randomInt(random, 6);
      if (ledger.orders[from] > 0 && ledger.reorderDelta(from, to, 1) < 10) ledger.reorder(from, to, 1);
      if (step % 50 > 0 || !ledger.fits) continue;
      expect(checkPlan(roomy, seatStudents(roomy, indexed, ledger)).objective).toBeCloseTo(ledger.cost, 6);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(200);
});

/** The order LP, written out for HiGHS. */
async function orderLpByHighs(costs: OrderCosts, { knots, slopes, cellCount, rowCount }: LoadCosts) {
  const model = new LinearModel("min", 1e-7);
  const loads = range(rowCount).map((): [number, number][] => []);
  for (const g of range(costs.groupCount)) {
    const flows = range(6).map((o) =>
      model.addVariable("f", { upper: 1e4, cost: costs.moves[g * 6 + o], integer: false }),
    );
    model.addRow(
      "group",
      flows.map((f) => [1, f]),
      "=",
      costs.size[g],
    );
    flows.forEach((f, o) =>
      range(3).forEach((t) => {
        const cell = costs.cellOf[costs.route[g * 6 + o] * 3 + t];
        loads[cell].push([1, f]);
        if (((costs.stay[g * 6 + o] >> t) & 1) === 0) loads[cellCount + cell].push([1, f]);
      }),
    );
  }
  loads.forEach((load, c) => {
    const slack = (cost: number) => model.addVariable("d", { upper: 1e4, cost, integer: false });
    model.addRow("floor", [...load, [1, slack(-slopes[c * 4])]], ">=", knots[c * 4 + 1]);
    model.addRow("seats", [...load, [-1, slack(slopes[c * 4 + 2])]], "<=", knots[c * 4 + 2]);
  });
  return model.objectiveAt((await solveWithHighs(model, UNLIMITED)).values!);
}

test.each(range(10))("after any move the sums, the order LP and both bounds match a recount, seed %i", async (seed) => {
  const indexed = indexInstance(sometimesTiered(seed, awkwardInstance(seed, SHAPE)));
  const random = seededRandom(seed);
  const layout = new Layout(indexed, seededRandom("keys"));
  const [costs, loads] = [new OrderCosts(indexed, random), new LoadCosts(indexed)];
  const [lp, ledger] = [new OrderLp(costs, loads), new Ledger(indexed, 30, 0)];
  const prices = lp.price.slice();
  const [orders, neighbours, sketch] = [ledger.orders.slice(), new Neighbours(layout, random), new SketchCost(layout)];
  loads.seatPenalty = 30;
  layout.load(construct(indexed, random).offerings);
  for (let made = 0; made < 25; layout.undo()) {
    if (!neighbours.propose()) continue;
    made++;
    const fresh = new Layout(indexed, seededRandom("keys"));
    fresh.load(layout.offerings);
    expect([layout.slotFreeBound(30), layout.unstaffed, layout.hash(0), layout.cells]).toEqual([
      fresh.slotFreeBound(30),
      fresh.unstaffed,
      fresh.hash(0),
      fresh.cells,
    ]);
    // A cut-off leaves the sketch behind its layout, and it must catch up.
    const sketched = new SketchCost(fresh).within(Infinity, 30);
    const most = made % 3 ? Infinity : sketched - 1 - 100 * random();
    expect(sketch.within(most, 30)).toBe(most === Infinity ? sketched : Infinity);

    loads.setCells(layout.cells);
    costs.update(layout.offerings);
    const atOnce = lp.solve(prices, -Infinity);
    const value = lp.solve(prices, Infinity);
    expect(value).toBeCloseTo(await orderLpByHighs(costs, loads), 3);
    expect(atOnce).toBeLessThan(value + 1e-6);
    lp.roundInto(orders);
    ledger.load({ offerings: layout.offerings, orders });
    expect(layout.slotFreeBound(30)).toBeLessThan(ledger.cost + 1e-6);
    // The LP may understate a layout, but never overstates it: the search would then pass over an optimum.
    descendOrders(ledger);
    expect(value).toBeLessThan(ledger.cost + 1e-6);
    const rotated = new Layout(indexed, seededRandom("keys"));
    rotated.load(layout.offerings.map((_, at) => layout.offerings[at - (at % 3) + ((at + 1) % 3)]));
    expect(rotated.hash(1)).toBe(layout.hash(1));
    if (random() < 0.5) continue;
    prices.set(lp.price);
    layout.commit();
  }
});

test("the sketch never overstates a plan of the library, and on `open` sees most of what slots cost", () => {
  let [seen, all] = [0, 0];
  for (const suite of ["paper", "hard", "tiered", "open"])
    for (const entry of entriesOf(suite)) {
      const instance = instanceOf(entry);
      const layout = new Layout(indexInstance(instance), seededRandom("keys"));
      layout.load(slottingOf(instance, layout.indexed, planOf(entry)!).offerings);
      const cost = new SketchCost(layout).within(Infinity, 1e6);
      expect(cost, entry.name).toBeLessThanOrEqual(entry.best! + 1e-6);
      if (suite !== "open") continue;
      seen += cost - layout.slotFreeBound(1e6);
      all += entry.best! - layout.slotFreeBound(1e6);
    }
  expect(seen / all).toBeGreaterThan(0.5);
});

describe("with parameters", () => {
  const statsOf = async (solver, name, parameters, effort = 0.6) => {
    const stats = {};
    const instance = instanceOf(
      ["paper", "hard", "tuning"].flatMap(entriesOf).find((one) => one.name.startsWith(name))!,
    );
    const reportStats = (told) => Object.assign(stats, told);
    const { solution } = await solveHere(solver, instance, { parameters, effort, reportStats });
    expect(solution ? checkPlan(instance, solution).errors : []).toEqual([]);
    return stats;
  };

  test("each of vns's changes its course, and the usual values do not", async () => {
    const names = ["p14", "h36", "p22", "h21", "t12"];
    const usual = await Promise.all(names.map((name) => statsOf(vnsBest, name, {})));
    const given = Object.fromEntries(Object.entries(VNS_PARAMETERS).map(([key, { usual }]) => [key, usual]));
    expect(await statsOf(vnsBest, names[0], given)).toEqual(usual[0]);
    for (const [key, { usual: value, least, most }] of Object.entries(VNS_PARAMETERS)) {
      let differs = false;
      for (const [i, name] of names.entries())
        for (const other of [Math.min(most, 4 * value), least])
          differs ||= !isDeepStrictEqual(await statsOf(vnsBest, name, { [key]: other }), usual[i]);
      expect(differs, key).toBe(true);
    }
  });

  test("vns-paper restarts Itermax times, and heeds its penalties", async () => {
    const usual = await statsOf(vnsPaper, "p14", { itermax: 7 }, 1);
    expect([usual.restarts, (await statsOf(vnsPaper, "p14", { itermax: 7 }, 2)).restarts]).toEqual([7, 14]);
    for (const key of Object.keys(PAPER_PARAMETERS).slice(1))
      expect(await statsOf(vnsPaper, "p14", { itermax: 7, [key]: 0.01 }, 1), key).not.toEqual(usual);
  });

  test.each([
    ["vns", vnsBest, ["flip", "swap", "chain"]],
    ["vns-paper", vnsPaper, ["flipClass", "swapTwoClass", "exchangeClass", "exchangeCombination"]],
  ])("%s tells what each neighbourhood tried, and gained", async (_, solver, names) => {
    const stats = await statsOf(solver, "p14", {});
    for (const name of names) {
      const [tried, taken, gained] = ["Tried", "Taken", "Gained"].map((what) => stats[name + what]);
      expect([tried > taken, taken > 0, gained > 0], name).toEqual([true, true, true]);
    }
  });
});

describe("on a school", () => {
  const { instance } = confirmed("p14-270-6c3");

  test.each(["p09-135-6c3", "p14-270-6c3", "p17-450-6c3", "p19-540-7c3", "p21-720-6c3", "p24-900-6c3"])(
    "of %s, three runs of vns reach the optimum, and of vns-paper come within a third",
    async (name) => {
      const { instance, optimum } = confirmed(name);
      const bestOf = async (solver, effort: number, enough: number) => {
        let best = Infinity;
        for (let seed = 1; seed <= 3 && best > enough; seed++) {
          const { solution } = await solveHere(solver, instance, { seed, effort });
          best = Math.min(best, (solution && checkPlan(instance, solution).objective) ?? Infinity);
        }
        return best;
      };
      expect(await bestOf(vnsBest, 1, optimum)).toBe(optimum);
      expect(await bestOf(vnsPaper, 0.3, 1.3 * optimum)).toBeLessThan((4 / 3) * optimum);
    },
  );

  test.each([
    ["vns-paper", vnsPaper],
    ["vns", vnsBest],
  ])("%s repeats exactly for a seed, and differs for another", async (_, solver) => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map(async (seed) => {
        const stats = {};
        const reportStats = (told) => Object.assign(stats, told);
        return { ...(await solveHere(solver, instance, { seed, effort: 0.2, reportStats })), stats };
      }),
    );
    expect(checkPlan(instance, first.solution!).valid).toBe(true);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  // They only spare it work, so it may well find the same plans.
  test("vns prices every neighbour in full without bounds", async () => {
    const estimate = vi.spyOn(SketchCost.prototype, "within");
    for (const without of [["bounds", "sketch"], ["sketch"]]) {
      const { solution } = await solveHere(vnsBest, instance, { without, effort: 0.1 });
      expect([checkPlan(instance, solution!).valid, estimate.mock.calls.length > 0]).toEqual([
        true,
        without.length === 1,
      ]);
    }
  });

  const withEverything = new Map<string, unknown[]>();
  test.each(builtIn("teaching", "vns")!.parts!.filter((part) => part !== "bounds"))(
    "vns takes another course without %s, to a valid plan",
    async (part) => {
      // Penalties rise only where seats are scarce, sketches need a second start, and some plans are tidy as found.
      const name = { penalties: "p09-135-6c3", sketch: "h36", tidy: "p19" }[part] ?? "p14";
      const instance = instanceOf(["paper", "hard"].flatMap(entriesOf).find((entry) => entry.name.startsWith(name))!);
      const plansOf = async (without: string[]) => {
        const plans: unknown[] = [];
        const { solution } = await solveHere(vnsBest, instance, {
          without,
          reportStats: (stats) => plans.push(stats),
          reportIncumbent: (plan) => plans.push(plan),
        });
        expect(checkPlan(instance, solution!).valid).toBe(true);
        return [...plans, solution];
      };
      if (!withEverything.has(name)) withEverything.set(name, await plansOf([]));
      expect(await plansOf([part])).not.toEqual(withEverything.get(name));
    },
  );

  test("tidying never costs more, and leaves fewer mixed sections", async () => {
    let saved = 0;
    for (const seed of range(8)) {
      const indexed = await generate({ students: 600, seed, grouping: seed % 2 ? "random" : "optimal" });
      const [plain, tidy] = await Promise.all(
        [["tidy" as const], []].map(
          async (without) => (await solveHere(vnsBest, indexed, { without, effort: 0.1 })).solution!,
        ),
      );
      expect(checkPlan(indexed, tidy).objective).toBeLessThanOrEqual(checkPlan(indexed, plain).objective!);
      const extra = ["X1", "X2"].map((room) => tidy.offerings[room]);
      expect(extra[1].every((subject, slot) => subject === null || extra[0][slot] !== null)).toBe(true);
      saved += summarisePlan(indexed, plain).mixedSections - summarisePlan(indexed, tidy).mixedSections;
    }
    expect(saved).toBeGreaterThan(0);
  });
});
