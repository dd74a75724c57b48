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

/**
 * Tries every subject in every room and slot, and under each every route for every student. Its only short cuts are
 * that slots have no order, and that a partial seating is dropped once it cannot win or repeats an earlier one's sizes.
 */
export function bestObjective({ rooms, students, subjects, shortfallWeight = 5 }: Instance): number | null {
  const slots = [0, 1, 2];
  const ids = [null, ...subjects.map(({ id }) => id)];
  const patterns = rooms.map(({ kind, required = [] }, r) =>
    [...product([ids, ids, ids])].filter(
      (taught) =>
        required.every((id) => taught.includes(id)) &&
        (kind === "extra" || (!taught.includes(null) && new Set(taught).size === 3)) &&
        (r > 0 || slots.slice(1).every((t) => ids.indexOf(taught[t - 1]) <= ids.indexOf(taught[t]))),
    ),
  );
  const routes = [...product(slots.map(() => [...rooms.keys()]))];
  const movesOf = students.map((student) =>
    routes.map((route) => route.filter((r) => rooms[r].id !== student.class).length),
  );
  const bits = new Map(ids.map((id, i) => [id, 1 << i]));
  const wishes = students.map((student) => student.subjects.reduce((set, id) => set | bits.get(id)!, 0));
  let best = Infinity;

  for (const taught of product(patterns)) {
    if (
      subjects.some(({ id, teachers }) => slots.some((t) => taught.filter((room) => room[t] === id).length > teachers))
    )
      continue;
    const taken = routes.map((route) => route.reduce((set, r, t) => set | bits.get(taught[r][t])!, 0));
    if (!wishes.every((wish) => taken.includes(wish))) continue;
    const options = wishes.map((wish) => [...routes.keys()].filter((route) => taken[route] === wish));
    const sizes = rooms.map(() => [0, 0, 0]);
    const fewestMoves = new Map<string, number>();
    const seat = (i: number, moves: number): void => {
      let cost = moves;
      for (const t of slots) {
        const lacking = rooms.reduce(
          (seats, { min }, r) => seats + (taught[r][t] ? Math.max(0, min - sizes[r][t]) : 0),
          0,
        );
        cost += shortfallWeight * Math.max(0, lacking - (students.length - i));
      }
      if (cost >= best) return;
      if (i === students.length) return void (best = cost);
      if ((fewestMoves.get(sizes.join()) ?? Infinity) <= moves) return;
      fewestMoves.set(sizes.join(), moves);
      for (const route of options[i]) {
        if (routes[route].some((r, t) => sizes[r][t] === rooms[r].max)) continue;
        routes[route].forEach((r, t) => sizes[r][t]++);
        seat(i + 1, moves + movesOf[i][route]);
        routes[route].forEach((r, t) => sizes[r][t]--);
      }
    };
    seat(0, 0);
  }
  return best === Infinity ? null : best;
}
