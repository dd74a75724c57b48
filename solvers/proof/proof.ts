// Proves an incumbent optimal, or improves it until it is, by three tests of rising cost.
import { vns } from "../../heuristics/vns/vns.js";
import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SLOTS, TOLERANCE } from "../../instances/problem/instance.js";
import { lowestMenus, type Menu, subjectSets } from "../../instances/relaxations/menus.js";
import { sum } from "../../instances/support/arrays.js";
import { loadBackend } from "../../models/backends/index.js";
import { slotFreeModel } from "../../models/teaching/slot-free.js";
import { Arrangements } from "./arrangements.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";
import { type OpenCase, settleCases } from "./open-cases.js";
import { filterByCounts } from "./section-counts.js";

const MOST_MENUS = 100_000;
const MENU_NODES = 20_000_000;
/** An LP node costs about a thousand of these, so a menu that needs more is better left to the LP. */
const NODES_PER_MENU = 20_000;
/** Past this many, one search over all menus repeats less work than a search for each. */
const MOST_OPEN_MENUS = 3000;

/** Returns Infinity once nothing cheaper than the incumbent can exist; on a time-out, a bound on what still might. */
export async function prove(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): Promise<number> {
  const { menus, completeBelow } = context.without.includes("menus")
    ? { menus: [], completeBelow: -Infinity }
    : lowestMenus(
        indexed,
        incumbent.limit + 1e-5,
        Math.min(MOST_MENUS, Math.ceil(2e7 / indexed.rooms.length)),
        MENU_NODES / Math.max(1, indexed.rooms.length / 20),
      );
  if (incumbent.admits(completeBelow)) {
    const bound = completeBelow === -Infinity ? await slotFreeOptimum(indexed, incumbent, context) : menus[0].bound;
    if (!incumbent.admits(bound)) return Infinity;
    context.onBound(bound);
    return settleCases(
      indexed,
      [{ kind: "everything", bound }],
      affordableSections(indexed, incumbent.limit),
      incumbent,
      context,
    );
  }

  if (menus.length > 0) context.onBound(menus[0].bound);
  const hopeful = context.without.includes("counts")
    ? menus
    : filterByCounts(indexed, menus, incumbent.limit, context.random, context.shouldStop);
  const open = enumerate(indexed, hopeful, incumbent, context).filter(({ bound }) => incumbent.admits(bound));
  if (open.length === 0) return Infinity;
  const used = new Set(
    open.flatMap(({ offerings }) => [...offerings].map((k, at) => `${Math.floor(at / SLOTS)} ${k}`)),
  );
  const tooMany = open.filter(({ kind }) => kind === "menu").length > MOST_OPEN_MENUS;
  const cases: OpenCase[] = tooMany ? [{ kind: "everything", bound: open[0].bound }] : open;
  return settleCases(indexed, cases, (room, subject) => used.has(`${room} ${subject}`), incumbent, context);
}

type Sections = Extract<OpenCase, { offerings: Int8Array }>;

/** Settles what menus it can without an LP solver, and returns the rest by rising bound. */
function enumerate(
  indexed: IndexedInstance,
  menus: readonly Menu[],
  incumbent: Incumbent,
  context: ProofContext,
): Sections[] {
  const arrangements = new Arrangements(indexed, incumbent, context.random);
  const open: Sections[] = [];
  // Once enumeration has failed more often than not, this instance is too large for it.
  let credit = context.without.includes("arrangements") ? 0 : 1;
  for (const { bound, offerings } of menus) {
    if (!incumbent.admits(bound)) break;
    context.onBound(open[0]?.bound ?? bound);
    const undecided = credit > 0 && context.secondsLeft() > 0 ? arrangements.settle(offerings, NODES_PER_MENU) : null;
    const settled = undecided !== null && undecided.length <= 20;
    credit += settled ? 1 : -1;
    if (settled)
      open.push(...undecided.map((layout): Sections => ({ kind: "layout", bound, offerings: layout.offerings })));
    else open.push({ kind: "menu", bound, offerings });
  }
  return open;
}

/** The relaxation's bound from a MIP solver. Its menu may be one that the search missed, so the search gets a try at it. */
async function slotFreeOptimum(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): Promise<number> {
  if (context.without.includes("menus")) return leastAway(indexed);
  const { model, decode } = slotFreeModel(indexed);
  const backend = await loadBackend(context.backend);
  const { values, bound, infeasible } = await backend(model, { secondsLeft: context.secondsLeft, nodeLimit: 2000 });
  if (incumbent.best && (infeasible || (bound ?? 0) > incumbent.best.cost + TOLERANCE))
    throw new Error(`the slot-free relaxation rules out a known plan of ${incumbent.best.cost}`);
  if (infeasible) return Infinity;
  const found =
    values &&
    model.objectiveAt(values) <= incumbent.limit &&
    vns(indexed, { ...context, onImprovement: undefined }, decode(values));
  if (found) incumbent.offer(found);
  return bound ?? leastAway(indexed);
}

function leastAway(indexed: IndexedInstance): number {
  return sum(indexed.rooms.map(({ admin }, room) => (admin ? subjectSets(indexed, room)[0].away : 0)));
}

/** A plan's moves include each room's lessons away, so a room cannot afford a set that alone passes the limit. */
function affordableSections(indexed: IndexedInstance, limit: number): (room: number, subject: number) => boolean {
  const slack = limit - leastAway(indexed);
  const affordable = indexed.rooms.map(({ admin }, room) => {
    const sets = admin ? subjectSets(indexed, room) : [];
    return new Set(sets.flatMap(({ subjects, away }) => (away - sets[0].away <= slack ? subjects : [])));
  });
  return (room, subject) => !indexed.rooms[room].admin || affordable[room].has(subject);
}
