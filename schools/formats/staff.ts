import type { Instance, Plan } from "../../instances/problem/instance.js";

/** A named teacher of one subject. */
export interface Teacher {
  readonly name: string;
  readonly subject: string;
  /** The tiers that they may teach. Default: any. */
  readonly tiers?: readonly string[];
  /** Of the electives or, in a compulsory subject, of classes. Default: one in every slot, and any that are free. */
  readonly mostSections?: number;
  /** The class whose head teacher (班主任) they are. */
  readonly heads?: string;
  /** The classes that they teach now, before any regrouping. */
  readonly teaches?: readonly string[];
  /** Where the staff's table gives them those classes in one round only. */
  readonly round?: Round["id"];
}

/** The classes that the staff's table gives a teacher in a round. */
export function listedFor({ teaches = [], round: own }: Teacher, round: string | undefined): readonly string[] {
  return own === undefined || own === round ? teaches : [];
}

/** By room id, the teacher's name in each slot; null where the room is shut, or nobody is left. */
export type Duties = Readonly<Record<string, readonly (string | null)[]>>;

/** Who teaches a school's plan. */
export interface Staff {
  readonly version: 1;
  readonly teachers: readonly Teacher[];
  readonly electives: Duties;
  /** For the three subjects that students did not choose, if they were planned. */
  readonly others?: Duties;
  /** By round, the subjects that have no lessons, and so no teachers. */
  readonly untaught?: Readonly<Partial<Record<Round["id"], readonly string[]>>>;
  /** By compulsory subject and then by class, its teacher. */
  readonly compulsory?: Readonly<Record<string, Readonly<Record<string, string | null>>>>;
}

/** The electives or the other three subjects, each in three slots of their own. */
export interface Round {
  readonly id: "electives" | "others";
  readonly instance: Instance;
  readonly plan: Plan;
  /** The subjects that have no lessons. */
  readonly untaught?: readonly string[];
}
