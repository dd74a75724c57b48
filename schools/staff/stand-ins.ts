// A week needs a teacher for every lesson. Wherever the staff has nobody, a stand-in such as "physics teacher 2" does.
import { nameIn } from "../../instances/problem/subjects.js";
import { groupBy, range } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { Round, Staff, Teacher } from "../formats/staff.js";
import { meetNeeds, needsOf, type Staffing, staffOf, teacherIn } from "./needs.js";

/** In a compulsory subject. */
const CLASSES_FOR_A_TEACHER = 2;

export const isStandIn = (name: string): boolean => /( teacher |教师)\d+\*?$/.test(name);

export function withStandIns(rounds: readonly Round[], staff: Staff | null, staffing: Staffing, say: Say): Staff {
  const needs = needsOf(rounds, staffing);
  const unmet = needs.filter((need) => teacherIn(staff, need) === undefined);
  const taken = new Set(staff?.teachers.map(({ name }) => name));
  const standIns = [...groupBy(unmet, ({ subject }) => subject)].flatMap(([subject, own]) => {
    const atOnce = Math.max(
      ...[...groupBy(own, ({ time, ownTime = time }) => ownTime).values()].map(({ length }) => length),
    );
    // Without a list, the school has as many teachers as its plan was allowed.
    const stated = rounds.flatMap(({ instance }) => instance.subjects.find(({ id }) => id === subject)?.teachers ?? []);
    const count =
      own[0].round === "compulsory"
        ? Math.ceil(own.length / CLASSES_FOR_A_TEACHER)
        : Math.max(atOnce, staff ? 0 : Math.min(own.length, Math.max(...stated)));
    const kept = [
      ...new Set(own.flatMap((need) => (need.kept && isStandIn(need.kept) && !taken.has(need.kept) ? need.kept : []))),
    ];
    const fresh = range(count + kept.length)
      .map((i) => nameIn(subject, say) + say(` teacher ${i + 1}`, `教师${i + 1}`))
      .map((name) => (taken.has(name) ? `${name}*` : name))
      .filter((name) => !kept.includes(name));
    return [...kept, ...fresh].slice(0, Math.max(count, kept.length)).map((name): Teacher => ({ name, subject }));
  });
  const chosen = meetNeeds(unmet, standIns, staffing.former);
  const teachers = [...(staff?.teachers ?? []), ...standIns];
  return staffOf(rounds, teachers, needs, (need) => teacherIn(staff, need) ?? chosen.get(need)!.name);
}
