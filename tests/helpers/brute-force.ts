// Optima by plain enumeration, student by student, with none of the solvers' reasoning.
import { checkClasses } from "../../instances/checker/check.js";
import { adminRooms, type Instance, withClasses } from "../../instances/problem/instance.js";
import { bitCount } from "../../support/arrays.js";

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
 * Under version 4 it also tries every choice of sections to keep to their own class.
 * @param mixedPrice is added for each section with a student of another class.
 */
export function bestObjective(instance: Instance, mixedPrice = 0): number | null {
  const { rooms, students, subjects, shortfallWeight = 5, version, freeSections } = instance;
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

  // By room, the courses that all of its class take.
  const shared = rooms.map(({ id }) =>
    wishes.filter((_, i) => students[i].class === id).reduce((set, wish, i) => (i === 0 ? wish : set & wish), 0),
  );
  /** `closed` lists the sections that nobody enters or leaves, as a room and a slot. */
  const keepsRules = (taught: (string | null)[][], closed: number[][]) =>
    (version < 4 ||
      rooms.every(({ whole = [] }, room) =>
        whole.every((id) => closed.some(([r, t]) => r === room && taught[r][t]!.startsWith(`${id}/`))),
      )) &&
    staff.every(({ prefix, teachers = Infinity, sections = Infinity }) => {
      const counts = slots.map((t) => taught.filter((room) => room[t]?.startsWith(prefix)).length);
      if (counts[0] + counts[1] + counts[2] > sections) return false;
      for (const [r, t] of freeSections && teachers > 0 ? closed : [])
        if (taught[r][t]!.startsWith(prefix)) counts[t]--;
      return Math.max(...counts) <= teachers;
    });
  /** Closing a section that the rules do not need could only lose plans. */
  function* layouts(): Generator<{ taught: (string | null)[][]; taken: number[]; closed: number[][] }> {
    for (const taught of product(patterns)) {
      const closable = (version < 4 ? [] : taught).flatMap((own, r) =>
        slots.filter((t) => shared[r] & bits.get(own[t])!).map((t) => [r, t]),
      );
      if (!keepsRules(taught, closable)) continue;
      const taken = routes.map((route) => route.reduce((set, r, t) => set | bits.get(taught[r][t])!, 0));
      if (!wishes.every((wish) => taken.includes(wish))) continue;
      function* least(closed: number[][], from: number): Generator<number[][]> {
        const spare = [...closed.keys()].filter((i) => keepsRules(taught, closed.toSpliced(i, 1)));
        if (spare.length === 0) yield closed;
        for (const i of spare) if (i >= from) yield* least(closed.toSpliced(i, 1), i);
      }
      for (const closed of keepsRules(taught, []) ? [[]] : least(closable, 0)) yield { taught, taken, closed };
    }
  }

  for (const { taught, taken, closed } of layouts()) {
    const options = wishes.map((wish, i) =>
      nearestFirst[i].filter(
        (route) =>
          taken[route] === wish &&
          closed.every(([r, t]) => (routes[route][t] === r) === (students[i].class === rooms[r].id)),
      ),
    );
    if (options.some(({ length }) => length === 0)) continue;
    const movesAhead = [0];
    for (let i = students.length - 1; i >= 0; i--) movesAhead.unshift(movesAhead[0] + movesOf[i][options[i][0]]);
    const sizes = rooms.map(() => [0, 0, 0]);
    const lacking = slots.map((t) => rooms.reduce((seats, { min }, r) => seats + (taught[r][t] ? min : 0), 0));
    const fewestMoves = new Map<number | string, number>();
    const seat = (i: number, moves: number, state: number, mixed: number): void => {
      let cost = moves + movesAhead[i] + mixedPrice * bitCount(mixed);
      for (const seats of lacking) cost += shortfallWeight * Math.max(0, seats - (students.length - i));
      if (cost >= best) return;
      if (i === students.length) return void (best = cost);
      const key = mixedPrice > 0 ? `${state} ${mixed}` : state;
      if ((fewestMoves.get(key) ?? Infinity) <= moves) return;
      fewestMoves.set(key, moves);
      for (const at of options[i]) {
        const route = routes[at];
        if (route.some((r, t) => sizes[r][t] === rooms[r].max)) continue;
        for (let t = 0; t < 3; t++) if (sizes[route[t]][t]++ < rooms[route[t]].min) lacking[t]--;
        const visited = route.reduce(
          (set, r, t) => (rooms[r].id === students[i].class ? set : set | (1 << (3 * r + t))),
          0,
        );
        seat(i + 1, moves + movesOf[i][at], state + steps[at], mixed | visited);
        for (let t = 0; t < 3; t++) if (--sizes[route[t]][t] < rooms[route[t]].min) lacking[t]++;
      }
    };
    seat(0, 0, 0, 0);
  }
  return best === Infinity ? null : best;
}
