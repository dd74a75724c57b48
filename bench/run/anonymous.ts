import type { Instance } from "../../instances/problem/instance.js";

/** Only what defines the problem: no name, and no added field that might hold a known optimum. */
export function anonymous({ version, shortfallWeight, subjects, rooms, students }: Instance): Instance {
  return {
    version,
    ...(shortfallWeight === undefined ? {} : { shortfallWeight }),
    subjects: subjects.map(({ id, teachers }) => ({ id, teachers })),
    rooms: rooms.map(({ id, kind, min, max, required }) => ({ id, kind, min, max, ...(required && { required }) })),
    students: students.map(({ id, class: home, subjects }) => ({ id, class: home, subjects })),
  };
}
