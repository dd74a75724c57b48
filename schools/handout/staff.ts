import { courseIn } from "../../instances/problem/courses.js";
import { adminRooms, ALL_SLOTS, type Instance, type Plan, roomName } from "../../instances/problem/instance.js";
import { NONE, number, plain, type Table } from "../../reports/content/table.js";
import { entryOf, groupBy, sum } from "../../support/arrays.js";
import type { Duties, Round, Staff } from "../formats/staff.js";
import type { StaffResult } from "../staff/assign-teachers.js";
import { needsOf, teacherIn } from "../staff/needs.js";
import type { Week } from "../week/lessons.js";
import type { SchoolLabels } from "./labels.js";

interface Part {
  readonly instance: Instance;
  readonly plan: Plan;
  readonly duties?: Duties;
  titled(title: string): string;
}

/** Each teacher, with their room in every slot or their classes, and their lessons if there is a week. */
export function staffTable(
  { teachers, compulsory = {} }: Staff,
  parts: readonly Part[],
  labels: SchoolLabels,
  week?: Week | null,
): Table {
  const order = [...parts[0].instance.subjects.map(({ id }) => id), ...Object.keys(compulsory)];
  // A free section may share a slot with another.
  const dutiesOf = ({ instance, plan, duties = {} }: Part, name: string, slot: number): string[] =>
    instance.rooms
      .filter(({ id }) => entryOf(duties, id)?.[slot] === name)
      .map((room) => {
        const course = courseIn(plan, room.id, slot);
        return roomName(room) + (course?.tier ? ` (${labels.courseName(course)})` : "");
      });
  const hasClasses = Object.keys(compulsory).length > 0;
  const activities = groupBy(week?.activities ?? [], ({ teacher }) => teacher);
  return {
    id: "staff",
    title: labels.staff,
    columns: [
      ...plain(labels.teacher, labels.subject, labels.heads, labels.sectionCount, labels.mostSections),
      ...parts.flatMap((part) => ALL_SLOTS.map((slot) => ({ head: part.titled(labels.slot(slot)) }))),
      ...plain(...(hasClasses ? [labels.classesTaught] : []), ...(week ? [labels.weeklyLessons] : [])),
    ],
    rows: order
      .flatMap((id) => teachers.filter(({ subject }) => subject === id))
      .map(({ name, subject, heads, mostSections }) => {
        const rooms = parts.map((part) => ALL_SLOTS.map((slot) => dutiesOf(part, name, slot)));
        const classes = Object.entries(entryOf(compulsory, subject) ?? {}).flatMap(([id, own]) =>
          own === name ? id : [],
        );
        return [
          name,
          labels.courseName({ subject, tier: null }),
          heads ?? NONE.figure,
          number(rooms[0].flat().length + classes.length),
          number(mostSections ?? null),
          ...rooms.flat().map((own) => own.join(", ") || NONE.figure),
          ...(hasClasses ? [classes.join(", ") || NONE.figure] : []),
          ...(week ? [number(sum((activities.get(name) ?? []).map(({ weekly }) => weekly)))] : []),
        ];
      }),
    notes: [],
  };
}

/** The 任课表 as schools have it: for each class and subject, all who teach its students, those with most of them first. */
export function classTeacherTable(staff: Staff, rounds: readonly Round[], labels: SchoolLabels): Table {
  const [{ instance }] = rounds;
  const compulsory = Object.keys(staff.compulsory ?? {});
  const subjects = [...compulsory, ...instance.subjects.map(({ id }) => id)];
  const taught = groupBy(
    needsOf(rounds, { former: new Map(), compulsory }).flatMap((need) =>
      need.students.map((student) => ({
        key: JSON.stringify([student.class, need.subject]),
        name: teacherIn(staff, need),
      })),
    ),
    ({ key }) => key,
  );
  const namesFor = (id: string, subject: string): string =>
    [...groupBy(taught.get(JSON.stringify([id, subject])) ?? [], ({ name }) => name ?? labels.nobody)]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([name]) => name)
      .join(", ");
  return {
    id: "class-teachers",
    title: labels.classTeachers,
    columns: plain(
      labels.class,
      labels.headTeacher,
      ...subjects.map((subject) => labels.courseName({ subject, tier: null })),
    ),
    rows: adminRooms(instance).map(({ id }) => [
      id,
      staff.teachers.find(({ heads }) => heads === id)?.name ?? NONE.figure,
      ...subjects.map((subject) => namesFor(id, subject) || NONE.figure),
    ]),
    notes: [],
  };
}

export function staffFacts(staff: StaffResult | null | undefined, labels: SchoolLabels): [string, string][] {
  if (!staff) return [];
  return [
    [labels.byHeadTeacher, String(staff.byHeadTeacher)],
    [labels.byPresentTeacher, String(staff.byPresentTeacher)],
    ...staff.changedPairs.map(({ class: id, subject, listed, now }): [string, string] => [
      labels.changedPair,
      `${id} ${labels.courseName({ subject, tier: null })}: ${listed.join(", ")} → ${now.join(", ") || labels.nobody}`,
    ]),
    ...staff.lacking.map((text): [string, string] => [labels.teacher, text]),
  ];
}
