// Optima by plain enumeration, student by student, with none of the solvers' reasoning.
import { checkClasses } from "../../instances/check.js";
import { adminRooms, type Instance, withClasses } from "../../instances/instance.js";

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

export function bestObjective({ rooms, students, subjects, shortfallWeight = 5 }: Instance): number | null {
  const slots = [0, 1, 2];
  const ids = [null, ...subjects.map(({ id }) => id)];
  const patterns = rooms.map(({ kind, required = [] }) =>
    [...product([ids, ids, ids])].filter(
      (taught) =>
        required.every((id) => taught.includes(id)) &&
        (kind === "extra" || (!taught.includes(null) && new Set(taught).size === 3)),
    ),
  );
  const routes = [...product(slots.map(() => [...rooms.keys()]))];
  let best = Infinity;
  for (const taught of product(patterns)) {
    if (
      subjects.some(({ id, teachers }) => slots.some((t) => taught.filter((room) => room[t] === id).length > teachers))
    )
      continue;
    const options = students.map((student) =>
      routes.filter((route) => student.subjects.every((id) => route.some((r, t) => taught[r][t] === id))),
    );
    for (const chosen of product(options)) {
      let cost = chosen.reduce(
        (moves, route, i) => moves + route.filter((r) => rooms[r].id !== students[i].class).length,
        0,
      );
      rooms.forEach(({ min, max }, r) => {
        for (const t of slots) {
          const size = chosen.filter((route) => route[t] === r).length;
          if (taught[r][t] !== null) cost += size > max ? Infinity : shortfallWeight * Math.max(0, min - size);
        }
      });
      best = Math.min(best, cost);
    }
  }
  return best === Infinity ? null : best;
}
