// Admin classes by a greedy rule. It needs no solver and next to no time, so it stands in where those have failed.
import { classIdsOf, formClasses, type Placement } from "../../core/classes.js";
import { combinationsOf, type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { adminPools } from "../../core/rooms.js";
import { type Instance, SLOT_COUNT } from "../../instances/problem/instance.js";
import { maskOf } from "../../instances/problem/numbering.js";
import { subsetsOf } from "../../instances/problem/subjects.js";
import { groupBy, sum } from "../../support/arrays.js";
import { seededRandom, shuffled } from "../../support/random.js";

/** Over all attempts. */
const MOST_ROOMS_FILLED = 5000;

interface Waiting {
  readonly combination: number;
  readonly courses: readonly number[];
  left: number;
}

/**
 * Each student's class, with every class in its size range and fixing at least `leastFixed` courses; null if the rule
 * finds no such classes. The students must fit the rooms, and then it never fails for 0.
 */
export function constructClasses(instance: Instance, leastFixed: number): string[] | null {
  const indexed = indexInstance(instance);
  const [combinations, random] = [combinationsOf(indexed), seededRandom("construction")];
  for (let attempt = 0; attempt * instance.rooms.length < MOST_ROOMS_FILLED; attempt++) {
    // Classes that fix much use up the students who could have filled the others, so later attempts fix no more than
    // they must, and vary the order.
    const waiting = combinations.map(({ courses, size }, combination) => ({
      combination,
      courses: attempt > SLOT_COUNT ? shuffled(random, courses) : courses,
      left: size,
    }));
    const placements = fillRooms(indexed, waiting, leastFixed, Math.max(leastFixed, SLOT_COUNT - attempt));
    if (placements) return classIdsOf(instance, formClasses(indexed, placements).indexed);
  }
  return null;
}

function fillRooms(
  indexed: IndexedInstance,
  waiting: Waiting[],
  leastFixed: number,
  mostFixed: number,
): Placement[] | null {
  const [rooms, placements] = [adminPools(indexed).flat(), [] as Placement[]];
  for (const [i, room] of rooms.entries()) {
    const later = rooms.slice(i + 1).map((r) => indexed.rooms[r]);
    const [{ min, max }, left] = [indexed.rooms[room], sum(waiting.map((one) => one.left))];
    const least = Math.max(min, left - sum(later.map((one) => one.max)), Math.min(1, leastFixed));
    const most = Math.min(max, left - sum(later.map((one) => one.min)));
    // The rarest combinations go first, while there are still others to keep them company.
    const open = waiting.filter((one) => one.left > 0).sort((a, b) => a.left - b.left);
    const pool = least <= most ? firstPool(open, least, leastFixed, mostFixed) : null;
    if (!pool) return null;
    let seats = Math.max(least, Math.min(most, Math.round(left / (later.length + 1))));
    for (const one of pool) {
      const students = Math.min(seats, one.left);
      placements.push({ combination: one.combination, room, students });
      [one.left, seats] = [one.left - students, seats - students];
    }
  }
  return placements;
}

/** The combinations that share as many courses as possible, and have `least` students between them. */
function firstPool(open: Waiting[], least: number, leastFixed: number, mostFixed: number): Waiting[] | null {
  for (let size = mostFixed; size >= Math.max(1, leastFixed); size--) {
    const shares = open.flatMap((one) => subsetsOf(one.courses, size).map((shared) => ({ one, shared })));
    for (const pool of groupBy(shares, ({ shared }) => maskOf(shared)).values())
      if (sum(pool.map(({ one }) => one.left)) >= least) return pool.map(({ one }) => one);
  }
  return leastFixed === 0 ? open : null;
}
