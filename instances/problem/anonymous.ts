import { choicesOf, chosenCourses, versionNeeded } from "./courses.js";
import type { Instance, Room, Student, Subject, Tier } from "./instance.js";

/** A field that is added to the type must be passed on or withheld here, or this does not compile. */
type Every<T> = { [Field in keyof Required<T>]: T[Field] };

/** Only what defines the problem, in the lowest version that can: no name, and no added field that might hold a known optimum. */
export function anonymous(instance: Instance): Instance {
  const version = versionNeeded(instance);
  const tierOf = ({ id, teachers, sections }: Tier): Tier => stated<Tier>({ id, teachers, sections });
  return stated<Instance>({
    version,
    name: undefined,
    shortfallWeight: instance.shortfallWeight,
    freeSections: (version > 3 && instance.freeSections) || undefined,
    subjects: instance.subjects.map(({ id, teachers, sections, tiers }) =>
      stated<Subject>({
        id,
        teachers,
        sections: version > 1 ? sections : undefined,
        tiers: version > 1 ? tiers?.map(tierOf) : undefined,
      }),
    ),
    rooms: instance.rooms.map(({ id, kind, min, max, required, forbidden, whole }) =>
      stated<Room>({
        id,
        name: undefined,
        kind,
        min,
        max,
        required,
        forbidden: version > 2 ? forbidden : undefined,
        whole: version > 3 ? whole : undefined,
      }),
    ),
    students: instance.students.map((student) => {
      const { subjects, tiers } = choicesOf(chosenCourses(instance, student));
      return stated<Student>({ id: student.id, name: undefined, class: student.class, subjects, tiers });
    }),
  });
}

function stated<T extends object>(fields: Every<T>): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
