// Named teachers as rows of the grouped model, for what an instance's totals by subject cannot say.
import { type Course, coursesOf, takesCourse } from "../../instances/problem/courses.js";
import { ALL_SLOTS, hasFreeSections, type Instance } from "../../instances/problem/instance.js";
import { type Term, times } from "../../models/linear/linear-model.js";
import type { GroupedModel } from "../../models/teaching/grouped-model.js";
import { groupBy, sum } from "../../support/arrays.js";
import { listedFor, type Round, type Teacher } from "../formats/staff.js";
import { mayTeach } from "./needs.js";

/** A section is taught in one of the three slots, or else it is free. */
const FREE = 3;
const TIMES = [...ALL_SLOTS, FREE];

export interface StaffRows {
  /** They count the sections that have nobody. */
  readonly lacking: readonly number[];
  /** They count the students whose own room has the teacher that the 任课表 gives them. */
  readonly listed: readonly Term[];
}

export function addTeachers(
  grouped: GroupedModel,
  { id: round, instance, untaught = [] }: Omit<Round, "plan">,
  teachers: readonly Teacher[],
): StaffRows {
  const { model } = grouped;
  const count = (upper: number): number => model.addVariable(`staff_${model.variableCount}`, { upper });
  const courses = coursesOf(instance).filter(({ subject }) => !untaught.includes(subject));
  // For a teacher and a course, how many of its sections they take at each time.
  const duties = teachers.flatMap((teacher) =>
    courses
      .filter((course) => mayTeach(teacher, course))
      .map((course) => ({
        teacher,
        course,
        taken: TIMES.map((time) => count(time === FREE ? instance.rooms.length : 1)),
      })),
  );
  for (const [{ mostSections }, own] of groupBy(duties, ({ teacher }) => teacher)) {
    for (const t of ALL_SLOTS)
      model.addRow(
        "oneRoom",
        own.map(({ taken }): Term => [1, taken[t]]),
        "<=",
        1,
      );
    if (round === "electives" && mostSections !== undefined)
      model.addRow(
        "load",
        times(
          1,
          own.flatMap(({ taken }) => taken),
        ),
        "<=",
        mostSections,
      );
  }

  const classes = groupBy(grouped.groups, ([student]) => student.class);
  const [lacking, listed]: [number[], Term[]] = [[], []];
  for (const course of courses)
    for (const time of TIMES) {
      const own = duties.filter((duty) => duty.course === course);
      const sections = instance.rooms.map(({ id }) => lessSection(grouped, instance, id, course, time));
      lacking.push(count(instance.rooms.length));
      model.addRow(
        "staffed",
        [...times(1, [lacking.at(-1)!, ...own.map(({ taken }) => taken[time])]), ...sections.flat()],
        ">=",
        0,
      );

      const pairs = own.flatMap((duty) =>
        instance.rooms.flatMap(({ id }, room) => {
          const takers = (classes.get(id) ?? []).filter(([student]) => takesCourse(instance, student, course));
          const isPair = listedFor(duty.teacher, round).includes(id) && takers.length > 0 && sections[room].length > 0;
          return isPair ? { duty, room, term: [sum(takers.map(({ length }) => length)), count(1)] as Term } : [];
        }),
      );
      const all = (some: typeof pairs): Term[] => some.map(({ term }) => [1, term[1]]);
      for (const [room, some] of groupBy(pairs, (pair) => pair.room))
        model.addRow("oneTeacher", [...all(some), ...sections[room]], "<=", 0);
      for (const [{ taken }, some] of groupBy(pairs, ({ duty }) => duty))
        model.addRow("listed", [...all(some), [-1, taken[time]]], "<=", 0);
      listed.push(...pairs.map(({ term }) => term));
    }
  return { lacking, listed };
}

/** Terms that add up to −1 if the room has a section of the course at that time, and otherwise to 0. */
function lessSection(
  { section, free }: GroupedModel,
  instance: Instance,
  room: string,
  { subject, tier }: Course,
  time: number,
): Term[] {
  const freeIn = (slot: number): number[] =>
    [(hasFreeSections(instance) ? free(room, slot, subject, tier) : null) ?? []].flat();
  return time === FREE
    ? times(-1, ALL_SLOTS.flatMap(freeIn))
    : [[-1, section(room, time, subject, tier)], ...times(1, freeIn(time))];
}
