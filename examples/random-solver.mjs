// A worked example of a user's solver: it draws random timetables and seats students greedily.
//   zouban bench --suite quick --solver ./examples/random-solver.mjs --solver vns
const ATTEMPTS = 400;
const SLOTS = [0, 1, 2];

/** @type {import("zouban").Solver} */
export default {
  kind: "heuristic",
  solve(instance, context) {
    const random = generator(context.seed);
    let best = null;
    for (let attempt = 0; attempt < ATTEMPTS && context.secondsLeft() > 0; attempt++) {
      const offerings = drawOfferings(instance, random);
      const found = offerings && seatGreedily(instance, offerings);
      if (!found || (best && found.cost >= best.cost)) continue;
      best = found;
      // Optional: this draws the convergence plot, and saves the plan if the run is killed.
      context.reportIncumbent(best.plan);
    }
    return { solution: best?.plan ?? null };
  },
};

/** Use the run's seed, never Math.random, so that a run can be repeated. This is Lehmer's generator. */
function generator(seed) {
  let state = (seed % 2147483646) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Each room's subjects by slot, or null if the teachers run out. A class's favourite subjects are the likeliest. */
function drawOfferings({ subjects, rooms, students }, random) {
  const free = SLOTS.map(() => new Map(subjects.map(({ id, teachers }) => [id, teachers])));
  const offerings = new Map();
  for (const { id: room, kind, required = [] } of rooms) {
    const own = students.filter((student) => student.class === room);
    const appeal = (id) =>
      required.includes(id) ? 1e9 : (own.filter((student) => student.subjects.includes(id)).length + 9) * random();
    const wishes = subjects.map(({ id }) => [id, appeal(id)]).sort((a, b) => b[1] - a[1]);
    const taught = [null, null, null];
    const first = Math.floor(random() * 3);
    for (const slot of SLOTS.map((step) => (first + step) % 3)) {
      taught[slot] = wishes.find(([id]) => free[slot].get(id) > 0 && !taught.includes(id))?.[0] ?? null;
      if (taught[slot] !== null) free[slot].set(taught[slot], free[slot].get(taught[slot]) - 1);
    }
    if ((kind === "admin" && taught.includes(null)) || !required.every((id) => taught.includes(id))) return null;
    offerings.set(room, taught);
  }
  return offerings;
}

/** Gives each student in turn the three rooms with the fewest moves, or returns null if someone finds no seats. */
function seatGreedily({ rooms, students, shortfallWeight = 5 }, offerings) {
  const sizes = new Map(rooms.map(({ id }) => [id, [0, 0, 0]]));
  const assignments = new Map();
  let cost = 0;
  for (const student of students) {
    const roomFor = (subject, slot) => {
      const open = rooms.filter(({ id, max }) => offerings.get(id)[slot] === subject && sizes.get(id)[slot] < max);
      return (open.find(({ id }) => id === student.class) ?? open[0])?.id;
    };
    const movesOf = (route) => route.filter((room) => room !== student.class).length;
    const [a, b, c] = student.subjects;
    const [route] = [
      [a, b, c],
      [a, c, b],
      [b, a, c],
      [b, c, a],
      [c, a, b],
      [c, b, a],
    ]
      .map((order) => order.map(roomFor))
      .filter((candidate) => !candidate.includes(undefined))
      .sort((x, y) => movesOf(x) - movesOf(y));
    if (!route) return null;
    route.forEach((room, slot) => sizes.get(room)[slot]++);
    assignments.set(student.id, route);
    cost += movesOf(route);
  }
  for (const { id, min } of rooms)
    for (const slot of SLOTS)
      if (offerings.get(id)[slot] !== null) cost += shortfallWeight * Math.max(0, min - sizes.get(id)[slot]);
  return {
    cost,
    plan: { version: 1, offerings: Object.fromEntries(offerings), assignments: Object.fromEntries(assignments) },
  };
}
