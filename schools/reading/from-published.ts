// A new roster in the place of a published plan's students.
import type { Instance, Student } from "../../instances/problem/instance.js";
import { matchStudents } from "../changes/match-students.js";
import type { Published } from "../formats/published.js";
import type { SchoolSettings } from "../formats/settings.js";
import { withStudents } from "./equip.js";
import { weighChanges } from "./plausibility.js";
import type { Roster } from "./rosters/read-roster.js";
import { subjectNamed } from "./tables/subject-names.js";
import { Voice } from "./tables/voice.js";

export interface Start {
  readonly published: Published;
  /** By id, the students as they were in it. */
  readonly earlier: ReadonlyMap<string, Student>;
}

/** The published instance with the roster's students. */
export function asChanged(
  roster: Roster,
  published: Published,
  { shares = {} }: SchoolSettings,
  voice: Voice,
): { roster: Roster; stored: Instance; from: Start; formerClasses: (string | undefined)[] } {
  const [[{ instance }], former] = [published.rounds, new Map(published.formerClasses)];
  const { students: matched, earlier } = matchStudents(roster, instance, former, voice);
  weighChanges(earlier.size, matched.length, instance.students.length, voice);
  // A cut by shares moves with every student who comes or goes, and must not carry others into another tier.
  const byShares = Object.keys(shares).map(subjectNamed) as string[];
  const students = matched.map((student) => {
    const kept = Object.entries(earlier.get(student.id)?.tiers ?? {}).filter(
      ([id]) => byShares.includes(id) && student.tiers?.[id],
    );
    return kept.length > 0 ? { ...student, tiers: { ...student.tiers, ...Object.fromEntries(kept) } } : student;
  });
  return {
    roster: { ...roster, students, notes: [...roster.notes, ...voice.notes] },
    stored: withStudents(instance, students),
    from: { published, earlier },
    formerClasses: students.map(({ id, class: home }) => (earlier.has(id) && former.get(earlier.get(id)!.id)) || home),
  };
}
