// Judges who teaches a plan. Like the plan's own checker, it shares no code with what made the assignment.
import { freeTest } from "../../instances/checker/check.js";
import { courseIn, courseName } from "../../instances/problem/courses.js";
import { ALL_SLOTS, hasFreeSections, type Instance, type Plan } from "../../instances/problem/instance.js";
import { entryOf, groupBy } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import type { Staff } from "../formats/staff.js";

/** The broken rules. A teacher's most sections count the electives alone, free or not. */
export function staffErrors(
  instance: Instance,
  plan: Plan,
  staff: Staff,
  round: "electives" | "others" = "electives",
): string[] {
  const errors: string[] = [];
  const teachers = groupBy(staff.teachers, ({ name }) => name);
  for (const [name, { length }] of teachers) if (length > 1) errors.push(`the teacher ${quote(name)} is listed twice`);
  const isFree = hasFreeSections(instance) ? freeTest(instance, plan) : () => false;
  const duties = instance.rooms.flatMap(({ id: room }) =>
    ALL_SLOTS.flatMap((slot) => {
      const [course, name] = [courseIn(plan, room, slot), entryOf(staff[round] ?? {}, room)?.[slot] ?? null];
      const where = `room ${quote(room)} in slot ${slot + 1}`;
      const [teacher] = (name !== null && teachers.get(name)) || [];
      if (name === null && course && !staff.untaught?.[round]?.includes(course.subject))
        errors.push(`${courseName(course)} in ${where} has no teacher`);
      if (name === null) return [];
      if (!teacher) errors.push(`${where} has the unknown teacher ${quote(name)}`);
      else if (!course) errors.push(`${quote(name)} is sent to ${where}, which is shut`);
      else if (
        teacher.subject !== course.subject ||
        (course.tier !== null && teacher.tiers && !teacher.tiers.includes(course.tier))
      )
        errors.push(`${quote(name)} does not teach ${courseName(course)}, which is in ${where}`);
      return { name, slot, room };
    }),
  );
  for (const [name, own] of groupBy(duties, (duty) => duty.name)) {
    for (const [slot, rooms] of groupBy(
      own.filter((duty) => !isFree(duty.room, duty.slot)),
      (duty) => duty.slot,
    ))
      if (rooms.length > 1)
        errors.push(`${quote(name)} is in ${rooms.map(({ room }) => quote(room)).join(" and ")} in slot ${slot + 1}`);
    const most = teachers.get(name)?.[0].mostSections ?? Infinity;
    if (round === "electives" && own.length > most)
      errors.push(`${quote(name)} has ${own.length} sections, but takes at most ${most}`);
  }
  return errors;
}
