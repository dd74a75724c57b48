import { choicesOf, chosenCourses, versionNeeded } from "../../instances/problem/courses.js";
import type { Instance } from "../../instances/problem/instance.js";

/** Only what defines the problem, in the lowest version that can: no name, and no added field that might hold a known optimum. */
export function anonymous(instance: Instance): Instance {
  const { shortfallWeight, subjects, rooms, students } = instance;
  const version = versionNeeded(instance);
  return {
    version,
    ...(shortfallWeight === undefined ? {} : { shortfallWeight }),
    subjects: subjects.map(({ id, teachers, sections, tiers }) => ({
      id,
      teachers,
      ...(version > 1 && { sections, tiers: tiers?.map(({ id, teachers, sections }) => ({ id, teachers, sections })) }),
    })),
    rooms: rooms.map(({ id, kind, min, max, required }) => ({ id, kind, min, max, ...(required && { required }) })),
    students: students.map((student) => ({
      id: student.id,
      class: student.class,
      ...choicesOf(chosenCourses(instance, student)),
    })),
  };
}
