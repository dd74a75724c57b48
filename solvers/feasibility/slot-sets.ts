// A quick proof that there is no plan. With many courses and few rooms, the cause is seldom seats: it is that a student's
// three courses need three different slots, and the resources model takes half a minute to see that.
import { combinationsOf, fewestSections, type IndexedInstance } from "../../core/indexed-instance.js";
import { SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../instances/support/arrays.js";

/** The slots in which a course is taught, as bits. The fullest come first, since they clash with nothing. */
const SLOT_SETS = [7, 3, 5, 6, 1, 2, 4];
const SIZE = [0, 1, 1, 2, 1, 2, 2, 3];
const MOST_NODES = 3_000_000;

/**
 * True only if the courses cannot be given slots in which every combination finds an order (Hall's condition), with no
 * more sections in a slot than rooms. Every plan gives them such slots, so there is then no plan.
 */
export function slotsClash(indexed: IndexedInstance): boolean {
  const { demand, teachers, rooms } = indexed;
  const courses = [...demand.keys()].filter((k) => demand[k] > 0).sort((a, b) => demand[b] - demand[a]);
  const fewest = courses.map((k) => fewestSections(indexed, k));
  // By place in `courses`, the earlier courses that a student takes with it: singly, and in pairs.
  const mates = courses.map(() => new Set<number>());
  const pairs = courses.map((): number[][] => []);
  for (const combination of combinationsOf(indexed)) {
    const [a, b, c] = combination.courses.map((k) => courses.indexOf(k)).sort((x, y) => x - y);
    mates[b].add(a);
    mates[c].add(a).add(b);
    pairs[c].push([a, b]);
  }

  const sets = courses.map(() => 0);
  const used = range(SLOTS).map(() => 0);
  const use = (set: number, sign: number): void =>
    used.forEach((_, slot) => (used[slot] += sign * ((set >> slot) & 1)));
  const keepsHall = (at: number, set: number): boolean =>
    pairs[at].every(([a, b]) => SIZE[sets[a] | sets[b] | set] === SLOTS) &&
    (SIZE[set] > 1 || [...mates[at]].every((mate) => sets[mate] !== set));
  let nodes = 0;
  /** @param spare the sections left once every course has its fewest. */
  const mayFit = (at: number, spare: number): boolean => {
    if (at === courses.length || ++nodes > MOST_NODES) return true;
    return SLOT_SETS.some((set) => {
      const left = spare - Math.max(0, SIZE[set] - fewest[at]);
      if (left < 0 || SIZE[set] * teachers[courses[at]] < fewest[at] || !keepsHall(at, set)) return false;
      use((sets[at] = set), 1);
      const fits = used.every((sections) => sections <= rooms.length) && mayFit(at + 1, left);
      use(set, -1);
      return fits;
    });
  };
  return !mayFit(
    0,
    fewest.reduce((spare, sections) => spare - sections, SLOTS * rooms.length),
  );
}
