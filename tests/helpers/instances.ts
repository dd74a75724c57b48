import { instanceOf } from "../../instances/library/entry.js";
import { storedSuite } from "../../instances/library/library.js";
import type { Instance, Room } from "../../instances/problem/instance.js";
import { STANDARD_SUBJECT_IDS } from "../../instances/problem/subjects.js";
import { inProcess } from "../../solvers/interface/in-process.js";
import type { Solve, SolveContext } from "../../solvers/interface/solver.js";
import { range } from "../../support/arrays.js";
import { pick, randomInt, seededRandom, shuffled } from "../../support/random.js";

export interface Shape {
  students: number;
  admin: number;
  extra: number;
  subjects: number;
}

/**
 * An instance with everything that a reduction could get wrong: uneven rooms, classes too large for their rooms, empty
 * classes, required subjects in both kinds of room, tight teachers and odd weights. Some have no plan.
 */
export function awkwardInstance(seed: number, { students, admin, extra, subjects: count }: Shape): Instance {
  const random = seededRandom("awkward", seed);
  const subjects = STANDARD_SUBJECT_IDS.slice(0, count);
  const size = Math.ceil(students / admin);
  const uneven = random() < 0.5;
  const sizeRange = () => {
    const max = Math.max(1, size - 1 + randomInt(random, 2 + size));
    return { min: randomInt(random, max + 1), max };
  };
  const shared = sizeRange();
  const rooms = range(admin + extra).map((r): Room => ({
    id: `R${r}`,
    kind: r < admin ? "admin" : "extra",
    ...(uneven ? sizeRange() : shared),
    ...(random() < 0.2 && { required: shuffled(random, subjects).slice(0, 1 + randomInt(random, 2)) }),
  }));
  const favourites = range(admin).map(() => shuffled(random, subjects).slice(0, 3));
  return {
    version: 1,
    shortfallWeight: pick(random, [5, 5, 5, 0, 0.5, 1, 2, 2.5, 20]),
    subjects: subjects.map((id) => ({ id, teachers: pick(random, [1, 1, 2, 2, 3]) })),
    rooms,
    students: range(students).map((i) => {
      const home = random() < 0.85 ? i % admin : randomInt(random, admin);
      return {
        id: `S${i}`,
        class: `R${home}`,
        subjects: random() < 0.4 ? favourites[home] : shuffled(random, subjects).slice(0, 3),
      };
    }),
  };
}

/** An instance of the paper suite whose optimum a method other than `exact` has proved too. */
export function confirmed(name: string) {
  const entry = storedSuite("paper").entries.find((one) => one.name === name && one.confirmedBy.length > 0)!;
  return { instance: instanceOf(entry), optimum: entry.best };
}

/** Runs a solver in this process. */
export async function solveHere<S>(solve: Solve<S>, instance: Instance, settings: Partial<SolveContext<S>> = {}) {
  return solve(instance, inProcess(settings));
}

/** Two classes and an extra room. Its optimum is 2: S3 and S6 each leave home once. */
export const SMALL = {
  version: 1,
  name: "small",
  subjects: ["physics", "chemistry", "biology", "history"].map((id) => ({ id, teachers: 1 })),
  rooms: [
    { id: "A", kind: "admin", min: 2, max: 4, required: ["physics"] },
    { id: "B", kind: "admin", min: 2, max: 4 },
    { id: "X", kind: "extra", min: 2, max: 4 },
  ],
  students: [
    { id: "S1", class: "A", subjects: ["physics", "chemistry", "biology"] },
    { id: "S2", class: "A", subjects: ["physics", "chemistry", "biology"] },
    { id: "S3", class: "A", subjects: ["history", "chemistry", "biology"] },
    { id: "S4", class: "B", subjects: ["history", "chemistry", "biology"] },
    { id: "S5", class: "B", subjects: ["history", "chemistry", "biology"] },
    { id: "S6", class: "B", subjects: ["physics", "chemistry", "biology"] },
  ],
} satisfies Instance;

export const SMALL_PLAN = {
  version: 1 as const,
  offerings: { A: ["physics", "chemistry", "biology"], B: ["history", "biology", "chemistry"], X: [null, null, null] },
  assignments: {
    S1: ["A", "A", "A"],
    S2: ["A", "A", "A"],
    S3: ["B", "A", "A"],
    S4: ["B", "B", "B"],
    S5: ["B", "B", "B"],
    S6: ["A", "B", "B"],
  },
};

/** SMALL with two tiers of physics, which share its one teacher. */
export const TIERED = {
  ...SMALL,
  version: 2,
  subjects: SMALL.subjects.map((subject) =>
    subject.id === "physics" ? { ...subject, tiers: [{ id: "A" }, { id: "B" }] } : subject,
  ),
  students: SMALL.students.map((student) =>
    student.subjects.includes("physics") ? { ...student, tiers: { physics: student.class } } : student,
  ),
} satisfies Instance;

/** It also opens a section that nobody attends, and so costs 12. */
export const DEAR_PLAN = { ...SMALL_PLAN, offerings: { ...SMALL_PLAN.offerings, X: [null, "history", null] } };

/** A clock that runs out at this look, however fast the machine. */
export const looks = (count: number) => ({ secondsLeft: () => count-- });

/** That of SMALL_PLAN. */
export const SMALL_SLOTTING = {
  offerings: { A: SMALL_PLAN.offerings.A, B: SMALL_PLAN.offerings.B },
  orders: [
    { class: "A", order: ["physics", "chemistry", "biology"], students: 2 },
    { class: "A", order: ["history", "chemistry", "biology"], students: 1 },
    { class: "B", order: ["history", "biology", "chemistry"], students: 2 },
    { class: "B", order: ["physics", "biology", "chemistry"], students: 1 },
  ],
};
