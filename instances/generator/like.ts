// A school like a given one, at any size. Only counts carry over: no name, and no id but those of the standard subjects.
import { range, sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { pick, seededRandom } from "../../support/random.js";
import { choicesOf, chosenCourses, courseNumbers, coursesOf, tiersOf, withLimits } from "../problem/courses.js";
import { forbiddenIn, type Instance, type Room, withForbidden } from "../problem/instance.js";
import { LIMITS } from "../problem/limits.js";
import { STANDARD_SUBJECT_IDS } from "../problem/subjects.js";
import { withoutWholeRules } from "../problem/whole.js";
import type { GenerateOptions } from "./options.js";
import { sizeRangeFor, usualRoom } from "./sizing.js";

const SETTLED = ["mode", "popularity", "sizes", "tiered", "tierCount"] as const;

/** Without classes, required subjects or the rules of version 4, which are drawn afterwards. */
export function drawLike(model: Instance, options: GenerateOptions): Instance {
  const clash = SETTLED.find((key) => options[key] !== undefined);
  if (clash) throw new InputError(`${clash} cannot be set beside like, whose instance settles it`);
  const ratio = options.students / model.students.length;
  const idOf = (subject: string): string =>
    STANDARD_SUBJECT_IDS.some((id) => id === subject)
      ? subject
      : `subject${model.subjects.findIndex(({ id }) => id === subject) + 1}`;
  const subjects = model.subjects.map((subject) => {
    const tiers = tiersOf(model, subject).map(({ teachers, sections }, i) => ({
      id: i < 26 ? String.fromCharCode(65 + i) : `T${i + 1}`,
      teachers,
      sections,
    }));
    const sections = model.version > 1 ? subject.sections : undefined;
    return { id: idOf(subject.id), teachers: subject.teachers, sections, ...(tiers.length > 0 && { tiers }) };
  });

  const [courses, numberOf] = [coursesOf({ ...model, subjects }), courseNumbers(model)];
  // Sorted, so that not even the order of the students carries over.
  const choices = model.students
    .map((student) =>
      chosenCourses(model, student)
        .map(numberOf)
        .sort((a, b) => a - b),
    )
    .sort();
  const random = seededRandom("like", options.students, options.seed);
  const students = range(options.students).map((i) => ({
    id: `S${i + 1}`,
    ...choicesOf(pick(random, choices).map((k) => courses[k])),
  }));

  const { version, shortfallWeight } = withoutWholeRules(model);
  const weight = options.shortfallWeight ?? shortfallWeight;
  const rooms = roomsLike(model, ratio, options).map(({ forbidden = [], ...room }) =>
    withForbidden(room, forbidden.map(idOf)),
  );
  const scaled = (count: number): number => Math.max(Math.min(1, count), Math.round(count * ratio));
  return withLimits(
    { version, ...(weight !== undefined && { shortfallWeight: weight }), subjects, rooms, students },
    ({ teachers, sections }) => ({
      teachers: scaled(teachers),
      sections: scaled(sections),
    }),
  );
}

/** Rooms are taken at even steps through those of their kind, so each sort keeps its share. */
function roomsLike(
  model: Instance,
  ratio: number,
  { students, classes, extraRooms, minSize, maxSize }: GenerateOptions,
): Room[] {
  const taken = (kind: Room["kind"], given: number | undefined, least: number): Room[] => {
    const own = model.rooms
      .filter((room) => room.kind === kind)
      .map((room) => ({ min: room.min, max: room.max, forbidden: forbiddenIn(model, room) }))
      .sort((a, b) => a.forbidden.length - b.forbidden.length || a.max - b.max || a.min - b.min);
    const count = given ?? Math.max(least, Math.round(own.length * ratio));
    if (count > LIMITS.rooms) throw new InputError(`${count} rooms are past the limit of ${LIMITS.rooms}`);
    return range(count).map((i) => ({
      id: `${kind === "admin" ? "C" : "X"}${i + 1}`,
      kind,
      ...(own[Math.floor(((i + 0.5) * own.length) / count)] ?? { ...usualRoom(model), forbidden: [] }),
    }));
  };
  const [admin, extra] = [taken("admin", classes, 1), taken("extra", extraRooms, 0)];
  if (admin.length + extra.length > LIMITS.rooms)
    throw new InputError(`${admin.length + extra.length} rooms are past the limit of ${LIMITS.rooms}`);
  if (minSize !== undefined || maxSize !== undefined) {
    const { min, max } = sizeRangeFor(students, { classes: admin.length, min: minSize, max: maxSize });
    return [...admin, ...extra].map((room) => ({ ...room, min, max }));
  }
  // The sizes change only as far as it takes for the classes to hold the students.
  const [least, most] = (["min", "max"] as const).map((end) => sum(admin.map((room) => room[end])));
  return [...admin, ...extra].map((room) => ({
    ...room,
    min: least > students ? Math.floor((room.min * students) / least) : room.min,
    max: most < students ? Math.ceil((Math.max(1, room.max) * students) / Math.max(1, most)) : room.max,
  }));
}
