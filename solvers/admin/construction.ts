// Admin classes by a greedy rule. It needs no solver and next to no time, so it stands in where those have failed.
import { combinationsOf, indexInstance, maskOf } from "../../instances/indexed/indexed-instance.js";
import { type Instance, SLOTS } from "../../instances/problem/instance.js";
import { subsetsOf } from "../../instances/problem/subjects.js";
import { groupBy, sum } from "../../instances/support/arrays.js";

/**
 * Each student's class, with every class in its size range and fixing at least `leastFixed` courses; null if the rule
 * finds no such classes. The students must fit the rooms, and then it never fails for 0.
 */
export function constructClasses(instance: Instance, leastFixed: number): string[] | null {
  // Classes that fix much use up the students who could have filled the others.
  for (let mostFixed = SLOTS; mostFixed >= leastFixed; mostFixed--) {
    const classes = fillRooms(instance, leastFixed, mostFixed);
    if (classes) return classes;
  }
  return null;
}

function fillRooms(instance: Instance, leastFixed: number, mostFixed: number): string[] | null {
  const waiting = combinationsOf(indexInstance(instance)).map(({ courses, students }) => ({
    courses,
    students: [...students],
  }));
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
function firstPool<T extends { courses: readonly number[]; students: readonly number[] }>(
  open: readonly T[],
  least: number,
  leastFixed: number,
  mostFixed: number,
): readonly T[] | null {
  for (let size = mostFixed; size >= Math.max(1, leastFixed); size--) {
    const shares = open.flatMap((one) => subsetsOf(one.courses, size).map((shared) => ({ one, shared })));
    for (const pool of groupBy(shares, ({ shared }) => maskOf(shared)).values())
      if (sum(pool.map(({ one }) => one.students.length)) >= least) return pool.map(({ one }) => one);
  }
  return leastFixed === 0 ? open : null;
}
