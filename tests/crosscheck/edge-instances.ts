// Instances drawn on purpose from the edges of the format, where a reduction or a closed form is most likely to be wrong.
import { classCauses } from "../../instances/checker/causes.js";
import { choicesOf, coursesOf } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, type Room, withClasses } from "../../instances/problem/instance.js";
import { STANDARD_SUBJECT_IDS } from "../../instances/problem/subjects.js";
import { groupBy, range } from "../../support/arrays.js";
import { pick, type Random, randomInt, seededRandom, shuffled } from "../../support/random.js";

type Shape = readonly [admin: number, extra: number, subjects: number, mostStudents: number];

/** As large as brute force can take in a fraction of a second. */
const TINY: readonly Shape[] = [
  [1, 0, 3, 4],
  [1, 1, 5, 6],
  [1, 2, 3, 8],
  [1, 2, 4, 5],
  [2, 0, 5, 8],
  [2, 1, 3, 9],
  [2, 1, 4, 8],
  [2, 1, 4, 8],
  [3, 0, 4, 10],
  [3, 0, 4, 10],
  [3, 0, 5, 7],
  [3, 1, 3, 7],
  [4, 0, 3, 9],
];
/** As large as brute force can take over all classes too. */
const TINY_JOINT: readonly Shape[] = [
  [1, 1, 4, 5],
  [2, 0, 4, 8],
  [2, 0, 5, 7],
  [2, 1, 3, 7],
  [2, 1, 4, 5],
  [2, 1, 4, 6],
  [3, 0, 4, 5],
];
/** As large as CBC can take in seconds. */
const LARGER: readonly Shape[] = [
  [2, 2, 4, 40],
  [2, 2, 5, 24],
  [3, 1, 4, 60],
  [3, 1, 5, 40],
  [3, 2, 6, 20],
  [4, 0, 5, 60],
  [4, 1, 4, 120],
  [5, 1, 4, 80],
  [6, 0, 4, 200],
];
const WEIGHTS = [0, 0.001, 1 / 3, 0.5, 0.999, 1, 1.001, 1.5, 2, Math.PI, 5, 5, 5, 20, 1000, 9999.5, 10_000];

export const tinyInstance = (seed: number) => varied(seed, edgeInstance(seededRandom("tiny", seed), TINY));
/** Size ranges that cannot hold the students are too common at random, so those get a few more draws. */
export function jointInstance(seed: number, isTiny = true): Instance {
  const random = seededRandom("joint", seed);
  const draws = range(5).map(() => edgeInstance(random, isTiny ? TINY_JOINT : LARGER));
  return withClasses(varied(seed, draws.find((instance) => classCauses(instance).length === 0) ?? draws[0]), []);
}

export const largerInstance = (seed: number) => varied(seed, edgeInstance(seededRandom("larger", seed), LARGER));

/** Version 4. Most classes are made nearly pure and teachers few, or its rules would seldom matter. */
export function wholeInstance(seed: number, isTiny = true): Instance {
  const random = seededRandom("whole", seed);
  const drawn = varied(seed, edgeInstance(random, isTiny ? TINY.filter(([admin]) => admin > 1) : LARGER));
  const classes = groupBy(drawn.students, (student) => student.class!);
  const loyalty = new Map([...classes.keys()].map((id) => [id, pick(random, [0, 0.8, 1, 1])]));
  const leaders = new Map([...classes].map(([id, [own]]) => [id, random() < 0.5 ? drawn.students[0] : own]));
  const [fewer, wholeShare] = [pick(random, [0.5, 1, 1]), pick(random, [0, 0, 0.3, 0.8])];
  return {
    ...drawn,
    version: 4,
    freeSections: wholeShare === 0 || random() < 0.6,
    subjects: drawn.subjects.map((one) => (random() < fewer ? { ...one, teachers: Math.min(1, one.teachers) } : one)),
    rooms: drawn.rooms.map((room) => {
      const allowed = leaders.get(room.id)?.subjects.filter((id) => !room.forbidden?.includes(id)) ?? [];
      const isWhole = random() < wholeShare * (loyalty.get(room.id) === 1 ? 1 : 0.15);
      const max = Math.max(room.max, random() < 0.8 ? (classes.get(room.id)?.length ?? 0) : 0);
      return { ...room, max, ...(isWhole && { whole: shuffled(random, allowed).slice(randomInt(random, 3)) }) };
    }),
    students: drawn.students.map((student) =>
      random() < loyalty.get(student.class!)!
        ? { ...leaders.get(student.class!)!, id: student.id, class: student.class }
        : student,
    ),
  };
}

function edgeInstance(random: Random, shapes: readonly Shape[]): Instance {
  const [admin, extra, subjectCount, most] = pick(random, shapes);
  const students = random() < 0.1 ? 1 + randomInt(random, most) : most - randomInt(random, most / 2);
  const subjects = STANDARD_SUBJECT_IDS.slice(0, subjectCount);
  const someSubjects = (count: number) => shuffled(random, subjects).slice(0, count);

  const shared = random() < 0.35 ? sizeRange(random, students / admin) : null;
  const requiredShare = pick(random, [0, 0, 0.2, 0.6]);
  const rooms = range(admin + extra).map((r): Room => ({
    id: `R${r}`,
    kind: r < admin ? "admin" : "extra",
    ...(shared ?? sizeRange(random, students / admin)),
    ...(random() < requiredShare && { required: someSubjects(pick(random, [1, 1, 2, 3])) }),
  }));

  // Lopsided classes outgrow their rooms and leave others empty.
  const lopsided = random() < 0.4;
  const loyalty = pick(random, [0, 0.4, 0.8]);
  const favourites = range(admin).map(() => someSubjects(3));
  const staff = pick(random, [[9], [9], [1, 2, 2, 3], [1, 1, 2], [0, 1, 2, 2, 3, 3]]);
  return {
    version: 1,
    shortfallWeight: pick(random, WEIGHTS),
    subjects: subjects.map((id) => ({ id, teachers: pick(random, staff) })),
    // Nothing says that admin rooms come first.
    rooms: shuffled(random, rooms),
    students: range(students).map((i) => {
      const home = lopsided ? Math.floor(admin * random() ** 2) : i % admin;
      return { id: `S${i}`, class: `R${home}`, subjects: random() < loyalty ? favourites[home] : someSubjects(3) };
    }),
  };
}

/**
 * For one seed in three, the same courses as tiers of fewer subjects, with shared teachers and caps on sections. Tiers
 * that a student holds together are told apart by swapping one of them for a subject that the student lacks.
 */
export function sometimesTiered(seed: number, instance: Instance): Instance {
  if (seed % 3 !== 2) return instance;
  const random = seededRandom("tiered", seed);
  const classes = adminRooms(instance).length;
  const ids = instance.subjects.map(({ id }) => id);
  const merged = ids.length - 3 - (ids.length > 4 ? randomInt(random, 2) : 0);
  const courses = ids.map((id, k) => ({ subject: k < ids.length - merged ? id : ids[randomInt(random, 2)], tier: id }));
  const cap = (least: number) => (random() < 0.4 ? least + randomInt(random, classes + 2) : undefined);
  const subjects = [...groupBy(courses, ({ subject }) => subject)].map(([id, own]) => ({
    id,
    teachers: pick(random, [1, 2, 2, 3, 9]),
    sections: cap(own.length + 1),
    ...(own.length > 1 && {
      tiers: own.map(({ tier }) => ({
        id: tier,
        teachers: pick(random, [undefined, undefined, 1, 2]),
        sections: cap(1),
      })),
    }),
  }));
  const distinct = (wanted: readonly string[]) =>
    [
      ...groupBy(
        [...wanted, ...shuffled(random, ids)].map((id) => courses[ids.indexOf(id)]),
        ({ subject }) => subject,
      ).values(),
    ]
      .slice(0, wanted.length)
      .map(([{ subject, tier }]) => ({
        subject,
        tier: subjects.find(({ id }) => id === subject)!.tiers ? tier : null,
      }));
  return {
    ...instance,
    version: 2,
    subjects,
    rooms: instance.rooms.map((room) => ({
      ...room,
      required: room.required && distinct(room.required).map(({ subject }) => subject),
    })),
    students: instance.students.map((student) => ({ ...student, ...choicesOf(distinct(student.subjects)) })),
  };
}

/** For two seeds in five, rooms that may not teach some subjects: extra rooms above all, and now and then so many that a class cannot be taught. */
function sometimesSpecial(seed: number, instance: Instance): Instance {
  if (seed % 5 !== 1 && seed % 5 !== 4) return instance;
  const random = seededRandom("special", seed);
  const spare = coursesOf(instance).length - 3;
  const rooms = instance.rooms.map((room) => {
    const most = room.kind === "extra" || random() < 0.02 ? 3 : spare;
    const open = instance.subjects.map(({ id }) => id).filter((id) => !room.required?.includes(id));
    return { ...room, forbidden: shuffled(random, open).slice(0, Math.min(most, pick(random, [0, 1, 1, 2]))) };
  });
  return { ...instance, version: 3, rooms };
}

const varied = (seed: number, instance: Instance) => sometimesSpecial(seed, sometimesTiered(seed, instance));

function sizeRange(random: Random, meanClass: number) {
  const scale = random() < 0.04 ? 0 : pick(random, [0.6, 1, 1, 1.2, 1.2, 1.5, 2, 3]);
  const max = Math.ceil(meanClass * scale);
  const min = pick(random, [0, max, max, Math.max(0, max - 1), randomInt(random, max + 1), Math.floor(0.6 * max)]);
  return { min, max };
}
