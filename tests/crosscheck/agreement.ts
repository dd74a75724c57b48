// What every solver and every route to a proof owes to an instance whose optimum is known.
import { expect } from "vitest";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import { Incumbent } from "../../exact/proof/incumbent.js";
import { prove } from "../../exact/proof/proof.js";
import { slotRelaxation } from "../../exact/slots/relaxation.js";
import { SlotSearch } from "../../exact/slots/slot-search.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { checkPlan } from "../../instances/checker/check.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import type { Instance } from "../../instances/problem/instance.js";
import { UNLIMITED, within } from "../../models/backends/backend.js";
import { loadHighs, solveWithHighs } from "../../models/backends/highs.js";
import { resourcesModel } from "../../models/teaching/resources.js";
import { hasPlan } from "../../solvers/feasibility/decide.js";
import type { SolveContext } from "../../solvers/interface/solver.js";
import { exact } from "../../solvers/teaching/exact.js";
import { vnsBest, vnsPaper } from "../../solvers/teaching/searches.js";
import { seededRandom } from "../../support/random.js";
import { solveHere } from "../helpers/instances.js";

const TOLERANCE = 2e-6;
/** Branch and price over the cases of the menus, of the counts by course, and over everything; the reduced model alone. */
export const ROUTES = [[], ["menus"], ["menus", "courses"], ["patterns"]] as const;

/** Without the menus, branch and price needs thousands of nodes for a few instances. It is then stopped, which tries its time-out. */
const MOST_LOOKS_AT_THE_CLOCK = 2000;

/** Runs a solver, and holds all that it says against the optimum, which is Infinity without a plan. */
export async function claimsOf(solver, instance: Instance, settings: Partial<SolveContext> = {}) {
  const { check } = PROBLEMS[settings.problem ?? "teaching"];
  const objectives: number[] = [];
  const bounds: number[] = [];
  const reportIncumbent = (plan) => {
    const { objective, errors } = check(instance, plan, settings.minFixed);
    expect(errors).toEqual([]);
    objectives.push(objective!);
  };
  const answer = await solveHere(solver, instance, {
    ...settings,
    reportIncumbent,
    reportBound: (bound) => bounds.push(bound),
    reportOpenBound: (bound) => bounds.push(bound ?? -Infinity),
  });
  if (answer.solution) reportIncumbent(answer.solution);
  return {
    objective: Math.min(...objectives),
    bound: answer.infeasible ? Infinity : Math.max(answer.bound ?? -Infinity, ...bounds),
  };
}

/** For a run that was stopped on purpose, and may have nothing to show. */
export function expectSound({ objective, bound }, optimum: number, who: string) {
  expect(objective, `${who}'s plan`).toBeGreaterThanOrEqual(optimum - TOLERANCE);
  expect(bound, `${who}'s bound`).toBeLessThanOrEqual(optimum + TOLERANCE);
}

export function expectProof(claims, optimum: number, who: string) {
  expectSound(claims, optimum, who);
  expect(claims.objective, `${who}'s plan`).toBeLessThanOrEqual(optimum + TOLERANCE);
  expect(claims.bound, `${who}'s bound`).toBeGreaterThanOrEqual(optimum - TOLERANCE);
}

/**
 * The share of cases in which each may find no plan though there is one. The paper's search never splits a group, which
 * some tiny instances need. In a slice, these round down to one case or none.
 */
const MAY_MISS = { vns: 0.005, "joint vns": 0.01, "vns-paper": 0.05 };
const searches = new Map<string, boolean[]>();

/** A heuristic must find a plan where there is one: at this low effort, or else at 25 times as much. */
export async function expectPlan(
  solver,
  instance: Instance,
  settings: Partial<SolveContext>,
  optimum: number,
  who: keyof typeof MAY_MISS,
) {
  let claims = await claimsOf(solver, instance, settings);
  if (claims.objective === Infinity && optimum < Infinity)
    claims = await claimsOf(solver, instance, { ...settings, effort: 25 * settings.effort! });
  expectSound(claims, optimum, who);
  countSearch(who, claims, optimum);
}

export function countSearch(who: keyof typeof MAY_MISS, { objective }, optimum: number) {
  searches
    .set(who, searches.get(who) ?? [])
    .get(who)!
    .push(objective === Infinity && optimum < Infinity);
}

/** Holds the searches since the last call to their shares, and says how they did. */
export function expectFewMisses(): string[] {
  const all = [...searches].map(([who, missed]) => ({
    who,
    tried: missed.length,
    misses: missed.filter(Boolean).length,
  }));
  searches.clear();
  return all.map(({ who, tried, misses }) => {
    expect(misses, `${who}'s runs without a plan`).toBeLessThanOrEqual(Math.floor(MAY_MISS[who] * tried));
    return `${who} missed a plan in ${misses} of ${tried}`;
  });
}

/** The search over slot sets joins only a long proof, so here it runs alone: under the tightest cut-off, and a loose one. */
function expectSoundSlots(indexed: IndexedInstance, optimum: number) {
  for (const slack of [0, 40]) {
    const incumbent = new Incumbent(indexed);
    incumbent.allow(optimum + slack);
    const relaxation = slotRelaxation(indexed, incumbent.limit);
    const search = relaxation && new SlotSearch(relaxation, undefined, () => incumbent.limit);
    search?.advance(3000);
    expect(search?.bound ?? 0, `the bound by slots at a slack of ${slack}`).toBeLessThanOrEqual(optimum + TOLERANCE);
  }
}

/** Returns the kind of case that it met. A route with a part switched off is stopped after `seconds`; the others must finish. */
export async function expectAgreement(instance: Instance, optimum: number, seed: number, seconds = Infinity) {
  const indexed = indexInstance(instance);
  expectProof(await claimsOf(exact, instance, { seed, effort: 0.05 }), optimum, "exact");
  await expectPlan(vnsBest, instance, { seed, effort: 0.05 }, optimum, "vns");
  await expectPlan(vnsPaper, instance, { seed, effort: 0.0005 }, optimum, "vns-paper");
  if (seed % 4 === 1) {
    const { infeasible } = await solveWithHighs(resourcesModel(indexed, { isBare: true }).model, UNLIMITED);
    expect(infeasible).toBe(optimum === Infinity);
  }
  expect(hasPlan(await loadHighs(), indexed, UNLIMITED)).toBe(optimum < Infinity);
  if (optimum < Infinity) {
    expect(countingCauses(instance)).toEqual([]);
    expectSoundSlots(indexed, optimum);
  }

  // A warm start is usually optimal, and would hide a reduction that cuts off too much. So there is none here: each
  // route must find the optimum itself, under the tightest cut-off that admits it, and one also under none.
  const trials = [...ROUTES.map((without) => ({ without, slack: 0 })), { without: ROUTES[seed % 3], slack: Infinity }];
  let stopped = false;
  for (const { without, slack } of trials) {
    const incumbent = new Incumbent(indexed);
    incumbent.allow(optimum + slack);
    const who = `the proof without ${without.join(" and ") || "a warm start"}, at a slack of ${slack}`;
    const mostLooks = without.length > 0 && without[0] !== "patterns" ? MOST_LOOKS_AT_THE_CLOCK : Infinity;
    const { secondsLeft } = within(without.length === 0 ? Infinity : seconds);
    let [looks, isStopped] = [0, false];
    const open = await prove(indexed, incumbent, {
      random: seededRandom(seed),
      effort: 0.1,
      without,
      shouldStop: () => (isStopped ||= ++looks > mostLooks || secondsLeft() <= 0),
      secondsLeft: () => Infinity,
      onBound: (bound) =>
        expectSound({ objective: Infinity, bound: Math.min(bound, incumbent.best?.cost ?? Infinity) }, optimum, who),
    });
    const plan = incumbent.best && seatStudents(instance, indexed, incumbent.best);
    const objective = plan ? checkPlan(instance, plan).objective! : Infinity;
    const expectation = isStopped ? expectSound : expectProof;
    expectation({ objective, bound: Math.min(open, objective) }, optimum, who);
    stopped ||= isStopped;
  }
  return `${optimum === Infinity ? "infeasible" : "feasible"}${stopped ? " with a route stopped" : ""}`;
}
