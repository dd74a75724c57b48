import { usualTeachers } from "../instances/generator/sizing.js";
import { adminRooms, type Instance } from "../instances/problem/instance.js";
import { InputError } from "../instances/support/errors.js";

export function requireSixSubjects({ subjects }: Instance): void {
  if (subjects.length !== 6)
    throw new InputError(
      `the other three subjects (学考) can be planned only where there are six; this school has ${subjects.length}`,
    );
}

/**
 * The same classes and rooms, for the three subjects that each student did not choose (学考). Required subjects concern
 * the electives and are dropped. Demand is the electives' turned over, so unstated teachers are raised to suit it.
 */
export function otherSubjectsOf(instance: Instance, teachers: ReadonlyMap<string, number>): Instance {
  requireSixSubjects(instance);
  const ids = instance.subjects.map(({ id }) => id);
  const students = instance.students.map((student) => ({
    ...student,
    subjects: ids.filter((id) => !student.subjects.includes(id)),
  }));
  const classes = adminRooms(instance).length;
  return {
    ...instance,
    name: `${instance.name ?? "school"}-other-subjects`,
    subjects: instance.subjects.map(({ id, teachers: own }) => ({
      id,
      teachers: teachers.get(id) ?? Math.max(own, usualTeachers(id, students, classes)),
    })),
    rooms: instance.rooms.map((room) => ({ ...room, required: undefined })),
    students,
  };
}
