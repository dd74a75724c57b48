import { courseIn } from "../../instances/problem/courses.js";
import { ALL_SLOTS, entryOf, type Instance, type Plan, roomName } from "../../instances/problem/instance.js";
import type { Duties, Staff } from "../../instances/problem/staff.js";
import type { StaffResult } from "../../schools/staff/assign-teachers.js";
import { NONE, number, type Table } from "../content/table.js";
import type { Labels } from "./labels.js";

interface Part {
  readonly instance: Instance;
  readonly plan: Plan;
  readonly duties?: Duties;
  titled(title: string): string;
}

/** Each teacher of the planned subjects, with their room in every slot. */
export function staffTable({ teachers }: Staff, parts: readonly Part[], labels: Labels): Table {
  const order = parts[0].instance.subjects.map(({ id }) => id);
  const dutyOf = ({ instance, plan, duties = {} }: Part, name: string, slot: number): string | undefined => {
    const room = instance.rooms.find(({ id }) => entryOf(duties, id)?.[slot] === name);
    const course = room && courseIn(plan, room.id, slot);
    return room && roomName(room) + (course?.tier ? ` (${labels.courseName(course)})` : "");
  };
  return {
    id: "staff",
    title: labels.staff,
    columns: [
      ...[labels.teacher, labels.subject, labels.heads, labels.sectionCount, labels.mostSections].map((head) => ({
        head,
      })),
      ...parts.flatMap((part) => ALL_SLOTS.map((slot) => ({ head: part.titled(labels.slot(slot)) }))),
    ],
    rows: order
      .flatMap((id) => teachers.filter(({ subject }) => subject === id))
      .map(({ name, subject, heads, mostSections }) => {
        const rooms = parts.map((part) => ALL_SLOTS.map((slot) => dutyOf(part, name, slot)));
        return [
          name,
          labels.courseName({ subject, tier: null }),
          heads ?? NONE.figure,
          number(rooms[0].filter(Boolean).length),
          number(mostSections ?? null),
          ...rooms.flat().map((room) => room ?? NONE.figure),
        ];
      }),
    notes: [],
  };
}

export function staffFacts(staff: StaffResult | null | undefined, labels: Labels): [string, string][] {
  if (!staff) return [];
  return [
    [labels.byHeadTeacher, String(staff.byHeadTeacher)],
    [labels.byPresentTeacher, String(staff.byPresentTeacher)],
    ...staff.lacking.map((text): [string, string] => [labels.teacher, text]),
  ];
}
