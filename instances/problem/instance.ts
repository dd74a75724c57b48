/** Time slots in a plan, and so subjects for each student. */
export const SLOT_COUNT = 3;
export const ALL_SLOTS: readonly number[] = [0, 1, 2];
export const DEFAULT_SHORTFALL_WEIGHT = 5;
/** Objectives can be fractional, so they are compared with this tolerance. */
export const TOLERANCE = 1e-6;

/** One level of a subject (分层). Its students attend no other. */
export interface Tier {
  /** Such as `A`. No other tier of the subject has it. */
  readonly id: string;
  /** The most sections of this tier in one slot. */
  readonly teachers?: number;
  /** The most sections of this tier in all three slots. */
  readonly sections?: number;
}

// Read `sections` and `tiers` through courses.ts, and a room's `name`, `forbidden` and `whole` through the functions below.
/** `sections` and `tiers` count from version 2. */
export interface Subject {
  /** Any text that no other subject has. */
  readonly id: string;
  /** The most sections in one slot, over all its tiers. */
  readonly teachers: number;
  /** The most sections in all three slots. */
  readonly sections?: number;
  /** Its levels, if it is taught in tiers. From version 2. */
  readonly tiers?: readonly Tier[];
}

export interface Room {
  /** Any text that no other room has. An admin room's id is also its class's. */
  readonly id: string;
  /** What handouts call it, where that is not its id. */
  readonly name?: string;
  /** An admin room is home to one admin class; an extra room is home to nobody. */
  readonly kind: "admin" | "extra";
  /** A section below this has a shortfall. */
  readonly min: number;
  /** Its seats. */
  readonly max: number;
  /** Subjects that the room must teach in some slot, in any tier. */
  readonly required?: readonly string[];
  /** Subjects that it never teaches, in any tier. It counts from version 3. */
  readonly forbidden?: readonly string[];
  /** Subjects that its class takes in a free section: all together, and with nobody else. It counts from version 4. */
  readonly whole?: readonly string[];
}

export interface Student {
  /** Any text that no other student has. */
  readonly id: string;
  /** For handouts. Solvers never see it. */
  readonly name?: string;
  /** The id of the home room; absent until admin classes are formed. */
  readonly class?: string;
  /** Three ids. */
  readonly subjects: readonly string[];
  /** By subject id, the student's tier. */
  readonly tiers?: Readonly<Record<string, string>>;
}

export const INSTANCE_VERSIONS = [1, 2, 3, 4] as const;
export const NEWEST_VERSION = 4;

export interface Instance {
  /** 1, or 2 with tiers or caps on sections, or 3 with special rooms, or 4 with free sections or whole subjects. */
  readonly version: (typeof INSTANCE_VERSIONS)[number];
  /** For tables. Solvers never see it. */
  readonly name?: string;
  /** What a seat of shortfall costs, in moves. Default 5. */
  readonly shortfallWeight?: number;
  /** Sections that nobody enters or leaves are taught outside their slot, and need no teacher in it. It counts from version 4. */
  readonly freeSections?: boolean;
  /** The electives, with their teachers. */
  readonly subjects: readonly Subject[];
  /** One for each admin class, and any extra ones. */
  readonly rooms: readonly Room[];
  /** Each with three subjects. */
  readonly students: readonly Student[];
}

export interface Plan {
  /** 2 if it has tiers, and otherwise 1. */
  readonly version: 1 | 2;
  /** By room id, the subject taught in each slot; null where the room is shut. */
  readonly offerings: Readonly<Record<string, readonly (string | null)[]>>;
  /** From version 2, likewise the tier; null where the subject has none. */
  readonly tiers?: Readonly<Record<string, readonly (string | null)[]>>;
  /** By student id, the room attended in each slot. */
  readonly assignments: Readonly<Record<string, readonly string[]>>;
}

/** A plan for both stages at once. */
export interface JointPlan extends Plan {
  /** By student id, the home room. */
  readonly classes: Readonly<Record<string, string>>;
}

export function adminRooms(instance: Pick<Instance, "rooms">): Room[] {
  return instance.rooms.filter((room) => room.kind === "admin");
}

/** Users may have added a field of that name with anything in it. */
export function roomName({ id, name }: Pick<Room, "id" | "name">): string {
  return (typeof name === "string" && name) || id;
}

/** By id. */
export function roomNames({ rooms }: Pick<Instance, "rooms">): (id: string) => string {
  const names = new Map(rooms.map((room) => [room.id, roomName(room)]));
  return (id) => names.get(id) ?? id;
}

/** With its class beside it, where a home room's name does not show that. 101 does not show the class 1. */
export function roomTitle(room: Pick<Room, "id" | "name" | "kind">): string {
  const name = roomName(room);
  const showsClass = name === room.id || (/\D/.test(room.id) && room.id.length > 2 && name.includes(room.id));
  return room.kind === "admin" && !showsClass ? `${name} · ${room.id}` : name;
}

/** Earlier versions let users add a field of that name, which means nothing there. */
export function forbiddenIn({ version }: Pick<Instance, "version">, room: Room): readonly string[] {
  return (version > 2 && room.forbidden) || [];
}

export function wholeIn({ version }: Pick<Instance, "version">, room: Room): readonly string[] {
  return (version > 3 && room.whole) || [];
}

export function hasFreeSections({ version, freeSections }: Pick<Instance, "version" | "freeSections">): boolean {
  return version > 3 && freeSections === true;
}

/** With the field only where it says something. */
export function withForbidden(room: Room, subjects: readonly string[]): Room {
  return subjects.length > 0 || room.forbidden ? { ...room, forbidden: subjects } : room;
}

/** The instance with each student, in order, put in the given admin room. */
export function withClasses(instance: Instance, classes: readonly string[]): Instance {
  return { ...instance, students: instance.students.map((student, i) => ({ ...student, class: classes[i] })) };
}

/** The sections, and the orders in which students take their subjects. The best seats follow from these. */
export interface SlottingByIds extends Pick<Plan, "offerings" | "tiers"> {
  /** So many `students` of a `class` take these subjects in this `order`, in these `tiers` if any. All students must be counted. */
  readonly orders: readonly {
    readonly class: string;
    readonly order: readonly string[];
    readonly tiers?: readonly (string | null)[];
    readonly students: number;
  }[];
  /** By class, subjects whose sections nobody is to enter or leave, beside those that it must take whole. */
  readonly free?: Readonly<Record<string, readonly string[]>>;
}
