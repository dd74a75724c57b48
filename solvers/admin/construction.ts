// Admin classes by a greedy rule. It needs no solver and next to no time, so it stands in where those have failed.
import { combinationsOf, indexInstance, maskOf } from "../../instances/indexed/indexed-instance.js";
import { type Instance, SLOTS } from "../../instances/problem/instance.js";
import { subsetsOf } from "../../instances/problem/subjects.js";
import { groupBy, sum } from "../../instances/support/arrays.js";
import { seededRandom, shuffled } from "../../instances/support/random.js";

/** Over all attempts. */
const MOST_ROOMS_FILLED = 5000;

interface Waiting {
  readonly courses: readonly number[];
  readonly students: number[];
}

/**
 * Each student's class, with every class in its size range and fixing at least `leastFixed` courses; null if the rule
 * finds no such classes. The students must fit the rooms, and then it never fails for 0.
 */
export function constructClasses(instance: Instance, leastFixed: number): string[] | null {
  const combinations = combinationsOf(indexInstance(instance));
  const random = seededRandom("construction");
  for (let attempt = 0; attempt * instance.rooms.length < MOST_ROOMS_FILLED; attempt++) {
    // Classes that fix much use up the students who could have filled the others, so later attempts fix no more than
    // they must, and vary the order.
    const mostFixed = Math.max(leastFixed, SLOTS - attempt);
    const waiting = combinations.map(({ courses, students }) => ({
      courses: attempt > SLOTS ? shuffled(random, courses) : courses,
      students: [...students],
    }));
    const classes = fillRooms(instance, waiting, leastFixed, mostFixed);
    if (classes) return classes;
  }
  return null;
}

function fillRooms(
  instance: Instance,
  waiting: readonly Waiting[],
  leastFixed: number,
  mostFixed: number,
): string[] | null {
  const rooms = instance.rooms.filter(({ kind }) => kind === "admin");
  const classes: string[] = [];
  let left = instance.students.length;
  for (const [i, { id, min, max }] of rooms.entries()) {
    const later = rooms.slice(i + 1);
    const least = Math.max(min, left - sum(later.map((room) => room.max)), Math.min(1, leastFixed));
    const most = Math.min(max, left - sum(later.map((room) => room.min)));
    // The rarest combinations go first, while there are still others to keep them company.
    const open = waiting
      .filter(({ students }) => students.length > 0)
      .sort((a, b) => a.students.length - b.students.length);
    const pool = least <= most ? firstPool(open, least, leastFixed, mostFixed) : null;
    if (!pool) return null;
    let seats = Math.max(least, Math.min(most, Math.round(left / (later.length + 1))));
    for (const { students } of pool)
      for (const student of students.splice(0, seats)) [classes[student], seats, left] = [id, seats - 1, left - 1];
  }
  return classes;
}

/** The combinations that share as many courses as possible, and have `least` students between them. */
function firstPool(
  open: readonly Waiting[],
  least: number,
  leastFixed: number,
  mostFixed: number,
): readonly Waiting[] | null {
  for (let size = mostFixed; size >= Math.max(1, leastFixed); size--) {
    const shares = open.flatMap((one) => subsetsOf(one.courses, size).map((shared) => ({ one, shared })));
    for (const pool of groupBy(shares, ({ shared }) => maskOf(shared)).values())
      if (sum(pool.map(({ one }) => one.students.length)) >= least) return pool.map(({ one }) => one);
  }
  return leastFixed === 0 ? open : null;
}
