// Instances drawn on purpose from the edges of the format, where a reduction or a closed form is most likely to be wrong.
import { classCauses } from "../../instances/checker/causes.js";
import { type Instance, type Room, withClasses } from "../../instances/problem/instance.js";
import { STANDARD_SUBJECT_IDS } from "../../instances/problem/subjects.js";
import { range } from "../../instances/support/arrays.js";
import { pick, type Random, randomInt, seededRandom, shuffled } from "../../instances/support/random.js";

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
const WEIGHTS = [0, 0.001, 1 / 3, 0.5, 1, 1.5, 2, Math.PI, 5, 5, 5, 20, 1000, 9999.5, 10_000];

export const tinyInstance = (seed: number) => edgeInstance(seededRandom("tiny", seed), TINY);
/** Size ranges that cannot hold the students are too common at random, so those get a few more draws. */
export function jointInstance(seed: number, isTiny = true): Instance {
  const random = seededRandom("joint", seed);
  const draws = range(5).map(() => edgeInstance(random, isTiny ? TINY_JOINT : LARGER));
  return withClasses(draws.find((instance) => classCauses(instance).length === 0) ?? draws[0], []);
}

export const largerInstance = (seed: number) => edgeInstance(seededRandom("larger", seed), LARGER);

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

function sizeRange(random: Random, meanClass: number) {
  const scale = random() < 0.04 ? 0 : pick(random, [0.6, 1, 1, 1.2, 1.2, 1.5, 2, 3]);
  const max = Math.ceil(meanClass * scale);
  const min = pick(random, [0, max, max, Math.max(0, max - 1), randomInt(random, max + 1), Math.floor(0.6 * max)]);
  return { min, max };
}
