// The figures of an instance that bear on how hard it is.
import { type Instance, SLOT_COUNT } from "../instances/problem/instance.js";
import { withoutWholeRules } from "../instances/problem/whole.js";
import { sum } from "../support/arrays.js";
import { combinationsOf, fewestSections, indexInstance } from "./indexed-instance.js";

export interface Features {
  /** How many the instance has. */
  readonly subjects: number;
  /** The subjects, with each tier counted apart. */
  readonly courses: number;
  /** The different choices of three courses among the students. */
  readonly combinations: number;
  /** A group is the students of one class and combination. */
  readonly groups: number;
  /** The share of lessons outside each class's three favourite courses: 0 for pure classes, about 0.3 for random ones. */
  readonly mixing: number;
  /** The least, over courses, of the teachers beyond the fewest who could seat its students in the largest rooms. */
  readonly spareTeachers: number;
  /** Seats in all rooms, for each student. */
  readonly seatsPerStudent: number;
  /** Σ min / Σ max over all rooms: near 1 where sizes are narrow. */
  readonly narrowness: number;
  /** Different size ranges. */
  readonly roomSizes: number;
  /** The subjects that rooms must teach, counted over all rooms. */
  readonly requiredSubjects: number;
  /** Classes with more students than their room has seats. */
  readonly crowdedRooms: number;
}

export const FEATURE_NAMES: readonly (keyof Features)[] = [
  "subjects",
  "courses",
  "combinations",
  "groups",
  "mixing",
  "spareTeachers",
  "seatsPerStudent",
  "narrowness",
  "roomSizes",
  "requiredSubjects",
  "crowdedRooms",
];

export function featuresOf(instance: Instance): Features {
  const indexed = indexInstance(withoutWholeRules(instance));
  const { rooms, teachers, studentCount } = indexed;
  const seats = sum(rooms.map(({ max }) => max));
  const favoured = sum(rooms.flatMap((room) => room.demand.toSorted((a, b) => b - a).slice(0, SLOT_COUNT)));
  return {
    subjects: instance.subjects.length,
    combinations: combinationsOf(indexed).length,
    groups: indexed.groups.length,
    mixing: 1 - favoured / (SLOT_COUNT * studentCount),
    spareTeachers: Math.min(...teachers.map((staff, k) => staff - Math.ceil(fewestSections(indexed, k) / SLOT_COUNT))),
    seatsPerStudent: seats / studentCount,
    narrowness: sum(rooms.map(({ min }) => min)) / Math.max(1, seats),
    roomSizes: new Set(rooms.map(({ min, max }) => `${min} ${max}`)).size,
    requiredSubjects: sum(rooms.map(({ required }) => required.length)),
    crowdedRooms: rooms.filter(({ size, max }) => size > max).length,
    courses: indexed.courseCount,
  };
}
