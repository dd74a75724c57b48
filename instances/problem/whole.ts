// Version 4: free sections, and subjects that a class takes whole. Most of zouban knows neither rule. It either refuses such an
// instance, or is given one of the two earlier instances that lie beside it.
import { groupBy } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { anonymous } from "./anonymous.js";
import { chosenCourses, type Course, hasWholeSubjects, isSameCourse, versionNeeded, withLimits } from "./courses.js";
import { adminRooms, hasFreeSections, type Instance, type Room, wholeIn } from "./instance.js";

/** A section that could be free: all of a class take the course, and its room seats them. */
export interface FreeCandidate extends Course {
  readonly room: Room;
  /** The class's students. */
  readonly size: number;
  /** Whether it has to be free. */
  readonly isWhole: boolean;
}

export function freeCandidates(instance: Instance): FreeCandidate[] {
  const classes = groupBy(instance.students, (student) => student.class);
  return adminRooms(instance).flatMap((room) => {
    const choices = (classes.get(room.id) ?? []).map((student) => chosenCourses(instance, student));
    const isShared = (course: Course): boolean => choices.every((own) => own.some((one) => isSameCourse(one, course)));
    return (choices.length > room.max ? [] : (choices[0] ?? []).filter(isShared)).map((course) => ({
      ...course,
      room,
      size: choices.length,
      isWhole: wholeIn(instance, room).includes(course.subject),
    }));
  });
}

/** Those that a rule of the instance is about. */
export function ruledCandidates(instance: Instance): FreeCandidate[] {
  return instance.version < 4
    ? []
    : freeCandidates(instance).filter(({ isWhole }) => isWhole || hasFreeSections(instance));
}

/** `who` completes "…, which WHO not know", as in "certificates do". */
export function refuseWholeRules(instance: Instance, who: string): void {
  if (versionNeeded(instance) > 3)
    throw new InputError(
      `${instance.name ?? "the instance"} has free sections or whole subjects (version 4), which ${who} not know; "zouban solve" takes it, with the solver exact or mip`,
    );
}

/** Stage 1 plans no sections, so free ones are nothing to it. But new classes could not keep the whole subjects of the old. */
export function forStageOne(instance: Instance): Instance {
  if (hasWholeSubjects(instance)) refuseWholeRules(instance, "stage 1 does");
  return withoutWholeRules(instance);
}

/** The same in version 4. Fields that meant nothing in its own version are dropped, since they would mean something now. */
export function inVersion4(instance: Instance): Instance {
  if (instance.version > 3) return instance;
  const { subjects, rooms, students } = anonymous(instance);
  const [noCaps, noRules] = [
    { sections: undefined, tiers: undefined },
    { forbidden: undefined, whole: undefined },
  ];
  return {
    ...instance,
    version: 4,
    freeSections: undefined,
    subjects: instance.subjects.map((subject, i) => ({ ...subject, ...noCaps, ...subjects[i] })),
    rooms: instance.rooms.map((room, i) => ({ ...room, ...noRules, ...rooms[i] })),
    students: instance.students.map((student, i) => ({ ...student, tiers: students[i].tiers })),
  };
}

export function withFreeSections(instance: Instance, isOn = true): Instance {
  if (isOn === hasFreeSections(instance)) return instance;
  return inLowestVersion({ ...inVersion4(instance), freeSections: isOn || undefined });
}

export function withWhole(instance: Instance, subjectsOf: (room: Room) => readonly string[]): Instance {
  const wanted = instance.rooms.map(subjectsOf);
  if (instance.version < 4 && wanted.flat().length === 0) return instance;
  const newest = inVersion4(instance);
  const rooms = newest.rooms.map((room, r) => ({ ...room, whole: wanted[r].length > 0 ? wanted[r] : undefined }));
  return inLowestVersion({ ...newest, rooms });
}

const inLowestVersion = (instance: Instance): Instance => ({ ...instance, version: versionNeeded(instance) });

/** Every section needs a teacher in its slot, and a whole subject need only be taught in its class's room. */
export function withoutWholeRules(instance: Instance): Instance {
  if (instance.version < 4) return instance;
  const rooms = instance.rooms.map(({ whole = [], ...room }) =>
    whole.length > 0 ? { ...room, required: [...new Set([...(room.required ?? []), ...whole])] } : room,
  );
  return inLowestVersion({ ...instance, freeSections: undefined, rooms });
}

/** Likewise, but if sections may be free, a slot has a teacher for every room. Every plan of the instance is one of this too. */
export function relaxedOf(instance: Instance): Instance {
  const earlier = withoutWholeRules(instance);
  if (!hasFreeSections(instance)) return earlier;
  return withLimits(earlier, ({ teachers }) => ({ teachers: teachers && Math.max(teachers, instance.rooms.length) }));
}
