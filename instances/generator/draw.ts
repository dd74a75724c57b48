import { range, sum } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { pick, type Random, randomInt, seededRandom, shuffled } from "../../support/random.js";
import { hasTiersOrCaps } from "../problem/courses.js";
import {
  adminRooms,
  hasFreeSections,
  type Instance,
  type Room,
  SLOT_COUNT,
  type Student,
  wholeIn,
  withClasses,
} from "../problem/instance.js";
import { LIMITS } from "../problem/limits.js";
import { subsetsOf } from "../problem/subjects.js";
import { withFreeSections } from "../problem/whole.js";
import { drawLike } from "./like.js";
import { type GenerateOptions, usualName } from "./options.js";
import {
  NARROW_SHARES,
  numberedRooms,
  sizeRangeFor,
  teachersFor,
  usualRoom,
  usualSizes,
  usualTeachers,
} from "./sizing.js";
import { withSpecialRooms } from "./special-rooms.js";
import { withCaps, withTiers } from "./tiers.js";
import { withWholeClasses } from "./whole-subjects.js";

/** The two steps that need a solver, passed in because this folder sits below the models. */
export interface GeneratorSteps {
  formClasses(instance: Instance): Promise<readonly string[]>;
  /** Adds the fewest teachers (of the listed subjects) and, if allowed, extra rooms that give the instance a plan. */
  makeFeasible(
    instance: Instance,
    open: { subjects: readonly string[]; rooms: boolean; forbidden: readonly string[]; loads?: boolean },
  ): Promise<Instance>;
}

/**
 * How strongly a subject draws students. With the bonuses below, about 70% choose physics, 60% chemistry or biology
 * and 30% politics or history, which is the order of the two schools' head-counts that we have.
 */
const APPEAL: Readonly<Record<string, number>> = {
  physics: 3,
  chemistry: 1.7,
  biology: 1.7,
  politics: 0.8,
  history: 0.8,
  geography: 1.4,
  technology: 0.45,
  // No province has these. They make instances harder.
  elective8: 1,
  elective9: 1,
  elective10: 1,
};
const SUBJECTS = Object.keys(APPEAL);

/** Under `uneven`: how an admin room's seats may differ from the usual, and the sizes of extra rooms, as shares of the mean class. */
const SEAT_CHANGES = [-0.14, -0.07, 0, 0, 0.08, 0.2];
const EXTRA_ROOMS = [
  { min: 0.25, max: 0.58 },
  { min: 0.52, max: 0.94 },
  { min: 0.83, max: 1.67 },
];

/** The old science and arts streams are chosen more often than their subjects' appeal alone would have it. */
const BONUS: Readonly<Record<string, number>> = { "physics,chemistry,biology": 1.3, "politics,history,geography": 6 };

/**
 * Only + × ÷ and the seeded stream decide anything here, so a seed gives the same bytes on every machine.
 * @param model the instance that `like` names.
 */
export async function drawInstance(
  options: GenerateOptions,
  steps: GeneratorSteps,
  model?: Instance,
): Promise<Instance> {
  const { students: count, seed, mode = "3+1+2", teachers = {}, teacherSlack } = options;
  const { version, ...drawn } = model ? drawLike(model, options) : drawUsual(options);
  const { rooms, students } = drawn;
  const subjects = drawn.subjects.map(({ id }) => id);
  for (const id of Object.keys(teachers))
    if (!subjects.includes(id))
      throw new InputError(`teachers: ${model ? "the instance" : `mode ${mode}`} has no subject ${quote(id)}`);

  const classCount = adminRooms({ rooms }).length;
  const inProportion = (has: (room: Room) => unknown): number =>
    model ? Math.round((adminRooms(model).filter(has).length / adminRooms(model).length) * classCount) : 0;
  const required = options.required ?? inProportion((room) => room.required?.length);
  if (required > classCount)
    throw new InputError(`required: ${required} rooms are more than the ${classCount} classes`);
  const slackened = (id: string): number | undefined =>
    teacherSlack === undefined ? undefined : teachersFor(id, students, usualRoom({ rooms }).max) + teacherSlack;
  const plain: Instance = {
    version,
    name: options.name ?? usualName(options),
    ...drawn,
    subjects: drawn.subjects.map((one) => ({
      ...one,
      teachers: teachers[one.id] ?? slackened(one.id) ?? one.teachers,
    })),
  };
  const tiered = [options.tiered ?? []].flat().flatMap((names) => names.split(",").map((name) => name.trim()));
  const unformed = withCaps(
    withTiers(plain, tiered, options.tierCount ?? 2, seededRandom("tiers", seed)),
    options.sectionSlack,
  );

  const random = seededRandom("classes", seed);
  const places =
    options.grouping === "loose"
      ? range(count).map(() => randomInt(random, classCount))
      : shuffled(random, range(count));
  const classes =
    (options.grouping ?? "optimal") === "optimal"
      ? await steps.formClasses(unformed)
      : places.map((place) => rooms[place % classCount].id);
  const equipped = withSpecialRooms(unformed, options.specialRooms ?? {}, seededRandom("special", seed));
  const formed = withWholeClasses(
    withFreeSections(
      withRequired(withClasses(equipped, classes), required, seededRandom("required", seed)),
      options.freeSections ?? (!!model && hasFreeSections(model)),
    ),
    options.whole ?? inProportion((room) => wholeIn(model!, room).length),
    options.whole !== undefined,
    seededRandom("whole", seed),
  );
  // What the user set is never changed, so they can make an infeasible instance on purpose.
  return steps.makeFeasible(formed, {
    subjects: teacherSlack === undefined ? subjects.filter((id) => teachers[id] === undefined) : [],
    rooms: options.extraRooms === undefined,
    // Scaling down may have lost a model's only laboratory.
    forbidden: subjects.filter(
      (id) =>
        (!model || id in (options.specialRooms ?? {})) && formed.rooms.some(({ forbidden }) => forbidden?.includes(id)),
    ),
    loads: model && hasTiersOrCaps(model) && options.sectionSlack === undefined,
  });
}

function drawUsual(options: GenerateOptions): Instance {
  const { mode = "3+1+2", seed, shortfallWeight } = options;
  const [subjects, rooms] = [SUBJECTS.slice(0, mode === "3+1+2" ? 6 : parseInt(mode)), roomsFor(options)];
  const students = drawStudents(options, subjects, seededRandom("students", mode, options.students, seed));
  return {
    version: 1,
    ...(shortfallWeight === undefined ? {} : { shortfallWeight }),
    subjects: subjects.map((id) => ({ id, teachers: usualTeachers(id, students, adminRooms({ rooms }).length) })),
    rooms,
    students,
  };
}

function roomsFor({ students, extraRooms = 2, ...options }: GenerateOptions): Room[] {
  const { classes, min, max } = sizeRangeFor(
    students,
    {
      classes: options.classes,
      min: options.minSize,
      max: options.maxSize,
    },
    options.sizes === "narrow" ? NARROW_SHARES : undefined,
  );
  if (classes + extraRooms > LIMITS.rooms)
    throw new InputError(
      `${classes} classes and ${extraRooms} extra rooms are past the limit of ${LIMITS.rooms} rooms`,
    );
  const rooms = [...numberedRooms("admin", classes, { min, max }), ...numberedRooms("extra", extraRooms, { min, max })];
  if (options.sizes !== "uneven") return rooms;
  const [random, mean] = [seededRandom("rooms", options.seed), students / classes];
  return rooms.map((room) =>
    room.kind === "extra"
      ? { ...room, ...usualSizes(mean, pick(random, EXTRA_ROOMS)) }
      : { ...room, max: Math.max(Math.ceil(mean), Math.round(max + mean * pick(random, SEAT_CHANGES))) },
  );
}

function drawStudents(options: GenerateOptions, subjects: readonly string[], random: Random): Student[] {
  const combinations = subsetsOf(subjects, SLOT_COUNT).filter(
    (chosen) => (options.mode ?? "3+1+2") !== "3+1+2" || chosen.includes("physics") !== chosen.includes("history"),
  );
  // Each school has its own taste: every subject's appeal varies by up to a quarter.
  const appeal = new Map(subjects.map((id) => [id, APPEAL[id] * (0.75 + 0.5 * random())]));
  const weights = combinations.map((chosen) =>
    options.popularity === "uniform"
      ? 1
      : chosen.reduce((weight, id) => weight * appeal.get(id)!, BONUS[chosen.join()] ?? 1),
  );
  const total = sum(weights);
  return range(options.students).map((i) => {
    let left = random() * total;
    const drawn = weights.findIndex((weight) => (left -= weight) < 0);
    return { id: `S${i + 1}`, subjects: combinations.at(drawn)! };
  });
}

function withRequired(instance: Instance, count: number, random: Random): Instance {
  const required = new Map<string, string[]>();
  for (const { id, forbidden = [] } of shuffled(random, adminRooms(instance)).slice(0, count)) {
    const allowed = (subjects: Iterable<string>): string[] => [...subjects].filter((one) => !forbidden.includes(one));
    const chosen = allowed(
      new Set(instance.students.flatMap((student) => (student.class === id ? student.subjects : []))),
    );
    const first = allowed(instance.subjects.map((subject) => subject.id)).slice(0, 1);
    required.set(id, shuffled(random, chosen.length > 0 ? chosen : first).slice(0, 1));
  }
  const rooms = instance.rooms.map((room) =>
    required.has(room.id) ? { ...room, required: required.get(room.id) } : room,
  );
  return { ...instance, rooms };
}
