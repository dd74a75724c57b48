// The plan for changed students that is nearest to the published one.
import { ORDERS } from "../../core/slotting.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { chosenCourses, courseIn, coursesOf, isSameCourse } from "../../instances/problem/courses.js";
import { ALL_SLOTS, type Instance, type Plan, type Student, TOLERANCE } from "../../instances/problem/instance.js";
import type { MipRequest } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { entryOf, groupBy, sum } from "../../support/arrays.js";
import { type Cohort, type Refit, refitModel } from "./refit-model.js";

interface Member extends Omit<Cohort, "size"> {
  readonly student: Student;
  /** By slot, as published, whether or not that still serves. */
  readonly old: readonly number[];
}

/**
 * The fewest sections changed, then the fewest bystanders in other rooms, and then the least objective.
 * @param published with the students under their present ids.
 * @param concerned those who are no bystanders, since they have changed anyway.
 * @returns null if there is no plan at all, or none was found in time.
 */
export async function refit(
  instance: Instance,
  published: Plan,
  concerned: ReadonlySet<string>,
  request: MipRequest,
): Promise<{ plan: Plan; isProven: boolean } | null> {
  if (countingCauses(instance).length > 0) return null;
  const courses = coursesOf(instance);
  const positions = new Map(instance.rooms.map(({ id }, r) => [id, r]));
  const before = instance.rooms.map(({ id }) =>
    ALL_SLOTS.map((s) => {
      const k = courses.findIndex((course) => isSameCourse(course, courseIn(published, id, s)));
      return k < 0 ? null : k;
    }),
  );
  const members = instance.students.map((student): Member => {
    const own = chosenCourses(instance, student).map((one) => courses.findIndex((course) => isSameCourse(course, one)));
    const old = (entryOf(published.assignments, student.id) ?? []).map((id) => positions.get(id) ?? -1);
    const serves = own.every((k) => old.some((r, s) => before[r]?.[s] === k));
    const [home, isBystander] = [positions.get(student.class!)!, !concerned.has(student.id)];
    return { student, home, courses: own.sort((a, b) => a - b), old, route: serves ? old : null, isBystander };
  });
  const groups = [...groupBy(members, (one) => [one.home, one.courses, one.route, one.isBystander].join(" ")).values()];
  const cohorts = groups.map((own) => ({ ...own[0], size: own.length }));

  // Each wider model is far larger, and is needed only where the one before it has no solution.
  let isProven = true;
  for (const freedom of ["none", "students", "sections"] as const) {
    const fitting = refitModel(instance, before, cohorts, freedom);
    const best = await inTurn(fitting, request);
    isProven &&= best.isProven;
    if (best.values) return { plan: planOf(instance, fitting, best.values, groups, before), isProven };
  }
  return null;
}

/** Each goal is held at its best while the next is minimised. */
async function inTurn(
  { model, goals }: Refit,
  request: MipRequest,
): Promise<{ values: number[] | null; isProven: boolean }> {
  let [values, isProven]: [number[] | null, boolean] = [null, true];
  for (const [rank, goal] of goals.entries()) {
    if (values && goal.length === 0) continue;
    model.cost.fill(0);
    for (const [cost, variable] of goal) model.cost[variable] = cost;
    const hint: [number, number][] | undefined = values?.map((value, variable) => [variable, value]);
    const answer = await solveWithHighs(model, { secondsLeft: () => request.secondsLeft() / 2, hint });
    if (answer.values) values = Array.from(answer.values, Math.round);
    if (!values) return { values, isProven: answer.infeasible };
    const reached = model.objectiveAt(values);
    // What is claimed is the least change, and not the least objective.
    if (rank < 2) isProven &&= answer.values !== null && !answer.stopped;
    model.addRow("goal", goal, "<=", reached + TOLERANCE);
  }
  return { values, isProven };
}

/** Where the model leaves a choice, each student keeps what they can of their old order and rooms. */
function planOf(
  instance: Instance,
  { cells, leaving, tables }: Refit,
  values: readonly number[],
  groups: readonly (readonly Member[])[],
  before: readonly (readonly (number | null)[])[],
): Plan {
  const left = [...values];
  const routes = new Map(groups.flat().map((member) => [member, [...(member.route ?? [])]]));
  const lessons = tables.flatMap(({ cohorts, table }) =>
    cohorts
      .flatMap((c) => groups[c].slice(groups[c].length - values[leaving[c]]))
      .flatMap((member) => {
        const likeness = (order: readonly number[]): number =>
          sum(order.map((j, s) => Number(before[member.old[s]]?.[s] === member.courses[j])));
        // Rows and variables have equal sums, so some order is always left (Birkhoff).
        const open = ORDERS.filter((order) => order.every((j, s) => left[table[s][j]] > 0));
        const order = open.reduce((best, next) => (likeness(next) > likeness(best) ? next : best));
        order.forEach((j, s) => left[table[s][j]]--);
        return order.map((j, s) => ({ member, s, k: member.courses[j] }));
      }),
  );
  const wishes = [
    ({ member }: (typeof lessons)[number]) => [member.home],
    ({ member, s }: (typeof lessons)[number]) => [member.old[s]],
    () => [...cells.keys()],
  ];
  wishes.reduce(
    (waiting, roomsFor) =>
      waiting.filter((lesson) => {
        const seatsIn = (r: number): number => cells[r]?.[lesson.s].get(lesson.k)?.arrivals ?? -1;
        const room = roomsFor(lesson).find((r) => left[seatsIn(r)] > 0);
        if (room === undefined) return true;
        left[seatsIn(room)]--;
        routes.get(lesson.member)![lesson.s] = room;
        return false;
      }),
    lessons,
  );

  const courses = coursesOf(instance);
  const taught = cells.map((own) =>
    own.map((cell) => courses[[...cell].find(([, { open }]) => values[open] > 0)?.[0] ?? -1]),
  );
  const byRoom = (field: "subject" | "tier"): Plan["offerings"] =>
    Object.fromEntries(instance.rooms.map(({ id }, r) => [id, taught[r].map((course) => course?.[field] ?? null)]));
  const rooms = new Map([...routes].map(([{ student }, route]) => [student, route.map((r) => instance.rooms[r].id)]));
  const isTiered = courses.some(({ tier }) => tier !== null);
  return {
    version: isTiered ? 2 : 1,
    offerings: byRoom("subject"),
    ...(isTiered && { tiers: byRoom("tier") }),
    assignments: Object.fromEntries(instance.students.map((student) => [student.id, rooms.get(student)!])),
  };
}
