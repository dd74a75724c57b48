// From an instance's ids to the positions by which its models hold their variables.
import { chosenCourses, type Course, courseName, coursesOf, isSameCourse } from "../../instances/problem/courses.js";
import { ALL_SLOTS, type Instance } from "../../instances/problem/instance.js";
import { quote } from "../../support/errors.js";

/** Each method throws where there is no such thing, since a row with a missing variable would be another cut. */
export class Positions {
  readonly room: (id: string) => number;
  readonly student: (id: string) => number;
  private readonly courses: readonly Course[];

  constructor(
    private readonly instance: Instance,
    rooms = instance.rooms,
  ) {
    this.room = finder(rooms, rooms === instance.rooms ? "room" : "admin room");
    this.student = finder(instance.students, "student");
    this.courses = coursesOf(instance);
  }

  slot(slot: number): number {
    if (ALL_SLOTS.includes(slot)) return slot;
    throw new Error(`there is no slot ${quote(slot)}; they are 0, 1 and 2`);
  }

  course(subject: string, tier: string | null = null): number {
    const { courses } = this;
    const found = courses.findIndex((course) => isSameCourse(course, { subject, tier }));
    if (found >= 0) return found;
    throw new Error(
      `there is no course ${quote(courseName({ subject, tier }))}; the instance has ${courses.map(courseName).join(", ")}`,
    );
  }

  /** The course in which a student takes a subject. */
  choice(student: string, subject: string): number {
    const own = chosenCourses(this.instance, this.instance.students[this.student(student)]);
    const chosen = own.find((course) => course.subject === subject);
    if (!chosen) throw new Error(`the student ${quote(student)} did not choose ${quote(subject)}`);
    return this.course(subject, chosen.tier);
  }

  /** For variables that are held as `[room][slot][course]`. */
  bySection(variables: readonly (readonly (readonly number[])[])[]): BySection {
    return (room, slot, subject, tier) => variables[this.room(room)][this.slot(slot)][this.course(subject, tier)];
  }
}

/** Slots count from 0. A tiered subject needs its tier. */
export type BySection = (room: string, slot: number, subject: string, tier?: string | null) => number;

function finder(entries: readonly { readonly id: string }[], kind: string): (id: string) => number {
  let positions: Map<string, number> | undefined;
  return (id) => {
    const found = (positions ??= new Map(entries.map((entry, i) => [entry.id, i]))).get(id);
    if (found === undefined) throw new Error(`the instance has no ${kind} ${quote(id)}`);
    return found;
  };
}
