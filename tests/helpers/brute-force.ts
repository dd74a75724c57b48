// Optima by plain enumeration, student by student, with none of the solvers' reasoning.
import { checkClasses } from "../../instances/checker/check.js";
import { adminRooms, type Instance, withClasses } from "../../instances/problem/instance.js";

function* product<T>(choices: readonly (readonly T[])[], chosen: T[] = []): Generator<T[]> {
  if (chosen.length === choices.length) yield chosen;
  else for (const choice of choices[chosen.length]) yield* product(choices, [...chosen, choice]);
}

export function bestClasses(instance: Instance): number | null {
  const ids = adminRooms(instance).map(({ id }) => id);
  let best: number | null = null;
  for (const classes of product(instance.students.map(() => ids))) {
    const { valid, fixedSubjects } = checkClasses(withClasses(instance, classes));
    if (valid) best = Math.max(best ?? 0, fixedSubjects);
  }
  return best;
}

/** By the least number of fixed subjects, the optimum over all classes; the list ends where no classes fix more. */
export function bestFront(instance: Instance): number[] {
  const ids = adminRooms(instance).map(({ id }) => id);
  const front: number[] = [];
  const seen = new Set<string>();
  for (const classes of product(instance.students.map(() => ids))) {
    const formed = withClasses(instance, classes);
    const key = formed.students
      .map((student) => `${student.class} ${student.subjects.map((id) => id + student.tiers?.[id]).sort()}`)
      .sort()
      .join();
    const { valid, fixedSubjects } = checkClasses(formed);
    if (!valid || seen.has(key)) continue;
    seen.add(key);
    const objective = bestObjective(formed) ?? Infinity;
    for (let least = 0; least <= fixedSubjects; least++) front[least] = Math.min(front[least] ?? Infinity, objective);
  }
  return front;
}

/**
 * Tries every subject in every room and slot, and under each every route for every student. Its only short cuts are
 * that slots have no order, and that a partial seating is dropped once it cannot win or repeats an earlier one's sizes.
 */
export function bestObjective({ rooms, students, subjects, shortfallWeight = 5 }: Instance): number | null {
  const slots = [0, 1, 2];
  // A course is written as its subject, a slash and any tier.
  const staff = subjects.flatMap(({ id, tiers = [], ...own }) => [
    { ...own, prefix: `${id}/` },
    ...tiers.map((tier) => ({ ...tier, prefix: `${id}/${tier.id}` })),
  ]);
  const ids = [null, ...subjects.flatMap(({ id, tiers }) => tiers?.map((tier) => `${id}/${tier.id}`) ?? `${id}/`)];
  const patterns = rooms.map(({ kind, required = [], forbidden = [] }, r) =>
    [...product([ids, ids, ids])].filter(
      (taught) =>
        required.every((id) => taught.some((course) => course?.startsWith(`${id}/`))) &&
        !forbidden.some((id) => taught.some((course) => course?.startsWith(`${id}/`))) &&
        (kind === "extra" || (!taught.includes(null) && new Set(taught).size === 3)) &&
        (r > 0 || slots.slice(1).every((t) => ids.indexOf(taught[t - 1]) <= ids.indexOf(taught[t]))),
    ),
  );
  const routes = [...product(slots.map(() => [...rooms.keys()]))];
  const movesOf = students.map((student) =>
    routes.map((route) => route.filter((r) => rooms[r].id !== student.class).length),
  );
  const nearestFirst = movesOf.map((moves) => [...routes.keys()].sort((a, b) => moves[a] - moves[b]));
  // All sections' sizes as the digits of one number.
  const digitOf = (r: number, t: number) => (students.length + 1) ** (3 * r + t);
  if (digitOf(rooms.length, 0) > Number.MAX_SAFE_INTEGER) throw new Error("too large for brute force");
  const steps = routes.map((route) => route.reduce((step, r, t) => step + digitOf(r, t), 0));
  const bits = new Map(ids.map((id, i) => [id, 1 << i]));
  const wishes = students.map((student) =>
    student.subjects.reduce((set, id) => set | bits.get(`${id}/${student.tiers?.[id] ?? ""}`)!, 0),
  );
  let best = Infinity;

  for (const taught of product(patterns)) {
    const isOverworked = ({ prefix, teachers = Infinity, sections = Infinity }) => {
      const counts = slots.map((t) => taught.filter((room) => room[t]?.startsWith(prefix)).length);
      return Math.max(...counts) > teachers || counts[0] + counts[1] + counts[2] > sections;
    };
    if (staff.some(isOverworked)) continue;
    const taken = routes.map((route) => route.reduce((set, r, t) => set | bits.get(taught[r][t])!, 0));
    if (!wishes.every((wish) => taken.includes(wish))) continue;
    const options = wishes.map((wish, i) => nearestFirst[i].filter((route) => taken[route] === wish));
    const movesAhead = [0];
    for (let i = students.length - 1; i >= 0; i--) movesAhead.unshift(movesAhead[0] + movesOf[i][options[i][0]]);
    const sizes = rooms.map(() => [0, 0, 0]);
    const lacking = slots.map((t) => rooms.reduce((seats, { min }, r) => seats + (taught[r][t] ? min : 0), 0));
    const fewestMoves = new Map<number, number>();
    const seat = (i: number, moves: number, state: number): void => {
      let cost = moves + movesAhead[i];
      for (const seats of lacking) cost += shortfallWeight * Math.max(0, seats - (students.length - i));
      if (cost >= best) return;
      if (i === students.length) return void (best = cost);
      if ((fewestMoves.get(state) ?? Infinity) <= moves) return;
      fewestMoves.set(state, moves);
      for (const at of options[i]) {
        const route = routes[at];
        if (route.some((r, t) => sizes[r][t] === rooms[r].max)) continue;
        for (let t = 0; t < 3; t++) if (sizes[route[t]][t]++ < rooms[route[t]].min) lacking[t]--;
        seat(i + 1, moves + movesOf[i][at], state + steps[at]);
        for (let t = 0; t < 3; t++) if (--sizes[route[t]][t] < rooms[route[t]].min) lacking[t]++;
      }
    };
    seat(0, 0, 0);
  }
  return best === Infinity ? null : best;
}
