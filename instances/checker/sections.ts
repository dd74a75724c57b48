import { entryOf } from "../../support/arrays.js";
import { type Course, courseIn, covers, limitsOf } from "../problem/courses.js";
import { ALL_SLOTS, type Instance, type Plan, type Room, SLOT_COUNT, type Student } from "../problem/instance.js";

/** One course in one room in one slot (教学班). */
export interface Section extends Course {
  readonly room: Room;
  /** Counted from 0. */
  readonly slot: number;
  readonly students: readonly Student[];
  /** The other admin classes that send students here. A section with none is whole; otherwise it is mixed. */
  readonly sources: readonly string[];
  /** Whole, and no home student leaves in this slot: it can be timetabled at any other time. */
  readonly detachable: boolean;
}

export interface PlanSummary {
  /** Sections that students of another class attend. */
  readonly mixedSections: number;
  /** The most other classes that send students to one section. */
  readonly maxSources: number;
  /** The extra rooms that have a section. */
  readonly extraRoomsUsed: number;
  /** Sections that nobody enters or leaves, and that could so be taught outside their slot. */
  readonly detachableSections: number;
  /** By subject, and then by its tiers: the most sections in one slot, as planned and once detachable ones have left. */
  readonly teachersAtOnce: readonly {
    readonly subject: string;
    readonly tier?: string;
    readonly planned: number;
    readonly detached: number;
    /** In all three slots. */
    readonly sections: number;
  }[];
}

/** The open sections of a valid plan, by room and then slot. */
export function sectionsOf(instance: Instance, plan: Plan): Section[] {
  const attending = new Map(instance.rooms.map((room) => [room.id, [[], [], []] as Student[][]]));
  const classSizes = new Map<string | undefined, number>();
  for (const student of instance.students) {
    classSizes.set(student.class, (classSizes.get(student.class) ?? 0) + 1);
    entryOf(plan.assignments, student.id)?.forEach((room, slot) => attending.get(room)![slot].push(student));
  }
  return instance.rooms.flatMap((room) =>
    ALL_SLOTS.flatMap((slot) => {
      const course = courseIn(plan, room.id, slot);
      if (!course) return [];
      const students = attending.get(room.id)![slot];
      const sources = [...new Set(students.map((student) => student.class!))].filter((id) => id !== room.id);
      const detachable = sources.length === 0 && students.length === (classSizes.get(room.id) ?? 0);
      return [{ room, slot, ...course, students, sources, detachable }];
    }),
  );
}

export function summarisePlan(instance: Instance, plan: Plan): PlanSummary {
  const sections = sectionsOf(instance, plan);
  const busiestSlot = (among: readonly Section[]): number =>
    Math.max(
      ...Array.from({ length: SLOT_COUNT }, (_, slot) => among.filter((section) => section.slot === slot).length),
    );
  return {
    mixedSections: sections.filter((section) => section.sources.length > 0).length,
    maxSources: Math.max(0, ...sections.map((section) => section.sources.length)),
    extraRoomsUsed: new Set(sections.filter(({ room }) => room.kind === "extra").map(({ room }) => room.id)).size,
    detachableSections: sections.filter((section) => section.detachable).length,
    teachersAtOnce: limitsOf(instance).map((limit) => {
      const { subject, tier } = limit;
      const taught = sections.filter((section) => covers(limit, section));
      // A detached section still needs one teacher at some time.
      const detached = Math.max(Math.min(1, taught.length), busiestSlot(taught.filter((s) => !s.detachable)));
      return {
        subject,
        ...(tier !== null && { tier }),
        planned: busiestSlot(taught),
        detached,
        sections: taught.length,
      };
    }),
  };
}
