import { numberedRooms, usualTeachers } from "../../instances/generator/sizing.js";
import { hasSpecialRooms, withLimits } from "../../instances/problem/courses.js";
import { adminRooms, forbiddenIn, type Instance, SLOT_COUNT, withForbidden } from "../../instances/problem/instance.js";
import { InputError } from "../../support/errors.js";
import type { Say } from "../../support/wording.js";

export function requireSixSubjects({ subjects }: Instance, say: Say): void {
  if (subjects.length !== 6)
    throw new InputError(
      say(
        `the other three subjects (学考) can be planned only where there are six; this school has ${subjects.length}, which leaves each student ${subjects.length - SLOT_COUNT} for three slots`,
        `只有六门科目时才能排学考；本校有 ${subjects.length} 门，每名学生剩下 ${subjects.length - SLOT_COUNT} 门，与三个时序不符`,
      ),
    );
}

/**
 * The same classes and rooms, for the three subjects that each student did not choose (学考). Required and whole subjects, tiers
 * and caps concern the electives and are dropped; special rooms stay so.
 * Demand is the electives' turned over, so unstated teachers are raised to suit it.
 */
export function otherSubjectsOf(instance: Instance, teachers: ReadonlyMap<string, number>): Instance {
  const ids = instance.subjects.map(({ id }) => id);
  const students = instance.students.map((student) => ({
    ...student,
    subjects: ids.filter((id) => !student.subjects.includes(id)),
    ...(instance.version > 1 && { tiers: undefined }),
  }));
  const classes = adminRooms(instance).length;
  return {
    ...instance,
    version: hasSpecialRooms(instance) ? 3 : 1,
    name: `${instance.name ?? "school"}-other-subjects`,
    subjects: instance.subjects.map(({ id, teachers: own }) => ({
      id,
      teachers: teachers.get(id) ?? Math.max(own, usualTeachers(id, students, classes)),
    })),
    rooms: instance.rooms.map((room) => ({
      ...room,
      required: undefined,
      ...(instance.version > 3 && { whole: undefined }),
    })),
    ...(instance.version > 3 && { freeSections: undefined }),
    students,
  };
}

/** A subject with no lessons is a free period, which any room can hold and no teacher limits. */
export function withoutLessons(instance: Instance, untaught: readonly string[]): Instance {
  if (untaught.length === 0) return instance;
  const rooms = instance.rooms.map((room) =>
    withForbidden(
      room,
      forbiddenIn(instance, room).filter((subject) => !untaught.includes(subject)),
    ),
  );
  return withLimits({ ...instance, rooms }, ({ subject }) =>
    untaught.includes(subject) ? { teachers: rooms.length + untaught.length, sections: Infinity } : {},
  );
}

/** The rooms may be too few to keep such subjects apart. Their students then go nowhere, which takes a room for each that does not exist. */
export function withNowhere(instance: Instance, untaught: readonly string[], say: Say): Instance {
  const forbidden = instance.subjects.flatMap(({ id }) => (untaught.includes(id) ? [] : id));
  const added = numberedRooms("extra", untaught.length, { min: 0, max: instance.students.length }, instance.rooms);
  const rooms = instance.rooms.map((room) => withForbidden(room, forbiddenIn(instance, room)));
  return {
    ...instance,
    version: 3,
    rooms: [...rooms, ...added.map((room) => ({ ...room, name: say("no lesson", "无课"), forbidden }))],
  };
}
