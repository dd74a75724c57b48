// What a certificate can speak of: an instance's courses, blocks and groups, and the numbered *counts* of a plan.
// docs/certificates.md specifies the format, and proves each step that this folder takes.
import { groupBy, range, sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { limitsOf } from "../problem/courses.js";
import { ALL_SLOTS, type Instance, SLOT_COUNT } from "../problem/instance.js";
import { coursesUnder, forbiddenCourses, type Group, groupsOf } from "../problem/numbering.js";
import { lessonOf, atLesson } from "../problem/strides.js";

/** In place of a slot. */
export const ALL_DAY = 3;
/** By slot, the position of the course among a group's three. */
export const ORDERS = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]]; // prettier-ignore
/** Prices are refused if a sum could pass this. Whole numbers are exact in doubles up to eight times as much. */
export const MOST_REACH = 2 ** 50;
/** Blocks times (courses + 1)³. */
const MOST_LINE_UPS = 4_000_000;

/** One room, or all the like extra rooms that require nothing. */
export interface Block {
  /** Positions in the instance. */
  readonly rooms: readonly number[];
  readonly isAdmin: boolean;
  readonly min: number;
  readonly max: number;
  readonly groups: readonly number[];
  /** All that one of its rooms may teach. Read them with `courseIn`. */
  readonly lineUps: Uint16Array;
}

/** A line-up has five bits for each slot. A shut room has the number of courses there. */
export function courseIn(lineUp: number, slot: number): number {
  return (lineUp >> (5 * slot)) & 31;
}

export class Counts {
  readonly courses: number;
  /** By course. */
  readonly subjectOf: readonly number[];
  readonly groups: readonly Group[];
  /** The groups' courses, each three once. */
  readonly combinations: readonly (readonly number[])[];
  readonly blocks: readonly Block[];
  /** By count, what every plan keeps to. */
  readonly least: Int32Array;
  readonly most: Int32Array;
  private readonly subjects: number;
  private readonly firstOfSubjects: number;
  private readonly firstOfGroups: number;

  constructor(readonly instance: Instance) {
    this.subjectOf = instance.subjects.flatMap(({ id }, subject) => coursesUnder(instance, id).map(() => subject));
    this.courses = this.subjectOf.length;
    this.subjects = instance.subjects.length;
    this.groups = groupsOf(instance);
    this.combinations = [...new Map(this.groups.map(({ courses }) => [courses.join(), courses])).values()];
    this.blocks = this.formBlocks();
    this.firstOfSubjects = this.inBlock(this.blocks.length, 0, 0);
    this.firstOfGroups = this.ofSubject(ALL_DAY + 1, 0);
    this.least = new Int32Array(this.ofGroup(this.groups.length, 0, 0));
    this.most = this.least.slice();
    this.limitByRooms();
    this.limitByTeachers();
  }

  /** The sections of a course. */
  ofCourse(slot: number, course: number): number {
    return slot * this.courses + course;
  }

  /** Those of them that a block has. */
  inBlock(block: number, slot: number, course: number): number {
    return this.ofCourse(4 * (block + 1) + slot, course);
  }

  /** The sections of a subject, in all its tiers. */
  ofSubject(slot: number, subject: number): number {
    return this.firstOfSubjects + slot * this.subjects + subject;
  }

  /** The students of a group who take the course at this position in this slot. */
  ofGroup(group: number, slot: number, position: number): number {
    return this.firstOfGroups + atLesson(group, lessonOf(slot, position));
  }

  /** A count's slot, and how far off the like count of the next slot is. */
  locate(count: number): { slot: number; stride: number } {
    const [first, stride, slots] =
      count >= this.firstOfGroups
        ? [this.firstOfGroups, 3, 3]
        : count >= this.firstOfSubjects
          ? [this.firstOfSubjects, this.subjects, 4]
          : [0, this.courses, 4];
    return { slot: Math.floor((count - first) / stride) % slots, stride };
  }

  private formBlocks(): Block[] {
    const { instance, courses: shut, groups } = this;
    const likenessOf = (r: number): string | number => {
      const { kind, min, max, required = [] } = instance.rooms[r];
      const forbidden = forbiddenCourses(instance, instance.rooms[r]).toSorted();
      return kind === "admin" || required.length > 0 ? r : [min, max, ...forbidden].join();
    };
    const blocks = [...groupBy(instance.rooms.keys(), likenessOf).values()];
    if (blocks.length * (shut + 1) ** 3 > MOST_LINE_UPS)
      throw new InputError(`certificates allow ${MOST_LINE_UPS} for unlike rooms × (courses + 1)³, and this has more`);
    const groupsIn = groupBy(groups.keys(), (g) => groups[g].room);
    return blocks.map((rooms) => {
      const room = instance.rooms[rooms[0]];
      const isAdmin = room.kind === "admin";
      const forbidden = forbiddenCourses(instance, room);
      const taught = range(isAdmin ? shut : shut + 1).filter((k) => !forbidden.includes(k));
      const required = (room.required ?? []).map((subject) => coursesUnder(instance, subject));
      const lineUps = [];
      for (const a of taught)
        for (const b of taught)
          for (const c of taught)
            if (
              !(isAdmin && (a === b || a === c || b === c)) &&
              required.every((courses) => courses.includes(a) || courses.includes(b) || courses.includes(c))
            )
              lineUps.push(a | (b << 5) | (c << 10));
      const { min, max } = room;
      return { rooms, isAdmin, min, max, groups: groupsIn.get(rooms[0]) ?? [], lineUps: Uint16Array.from(lineUps) };
    });
  }

  private limitByRooms(): void {
    const { instance, least, most, groups, blocks } = this;
    for (const k of range(this.courses)) {
      const able = [...blocks.keys()].filter((b) => blocks[b].lineUps.some((lineUp) => courseIn(lineUp, 0) === k));
      for (const slot of [...ALL_SLOTS, ALL_DAY]) {
        const slots = slot === ALL_DAY ? 3 : 1;
        most[this.ofCourse(slot, k)] = most[this.ofSubject(slot, this.subjectOf[k])] = slots * instance.rooms.length;
        for (const b of able) most[this.inBlock(b, slot, k)] = slots * blocks[b].rooms.length;
      }
      const takers = sum(groups.map(({ courses, size }) => (courses.includes(k) ? size : 0)));
      least[this.ofCourse(ALL_DAY, k)] = Math.ceil(takers / Math.max(1, ...able.map((b) => blocks[b].max)));
    }
    groups.forEach(({ size }, g) => most.fill(size, this.ofGroup(g, 0, 0), this.ofGroup(g + 1, 0, 0)));
  }

  private limitByTeachers(): void {
    for (const { subject, tier, teachers, sections } of limitsOf(this.instance))
      for (const slot of [...ALL_SLOTS, ALL_DAY]) {
        const courses = coursesUnder(this.instance, subject, tier);
        const counts = courses.map((k) => this.ofCourse(slot, k));
        if (tier === null) counts.push(this.ofSubject(slot, this.subjectOf[courses[0]]));
        for (const count of counts)
          this.most[count] = Math.min(this.most[count], slot === ALL_DAY ? SLOT_COUNT * teachers : teachers, sections);
      }
  }
}
