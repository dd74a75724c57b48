// What was read from a school's files, for somebody who knows the school to check at a glance.
import { chosenCourses, courseNumbers } from "../../instances/problem/courses.js";
import { forbiddenIn, roomTitle } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { groupBy } from "../../support/arrays.js";
import { plural, type Say } from "../../support/wording.js";
import type { LoadedSchool } from "../reading/load-school.js";

/** Of one line. */
const MOST_SHOWN = 60;

export function understoodLines(
  { instance, formerClasses, teachers, hasOwnRooms, from }: LoadedSchool,
  say: Say,
): string[] {
  const line = (label: string, items: readonly string[]): string =>
    `  ${label}${say(": ", "：")}${items.slice(0, MOST_SHOWN).join(say(", ", "，"))}${items.length > MOST_SHOWN ? " …" : ""}`;
  const counted = (groups: Iterable<[string, readonly unknown[]]>): string[] =>
    [...groups].map(([name, { length }]) => say(`${name} (${length})`, `${name} ${length} 人`));
  const collator = new Intl.Collator("en", { numeric: true });
  const labels = from ? instance.students.map((student) => student.class) : formerClasses;
  const classes = [...groupBy(labels, (label) => label ?? say("no class", "未分班"))];
  const numberOf = courseNumbers(instance);
  const combinations = groupBy(instance.students, (student) =>
    chosenCourses(instance, student)
      .sort((a, b) => numberOf(a) - numberOf(b))
      .map((course) => nameIn(course, say))
      .join("+"),
  );
  const rooms = instance.rooms.map((room) => {
    const barred = forbiddenIn(instance, room);
    const allowed = instance.subjects.flatMap(({ id }) => (barred.includes(id) ? [] : id));
    const [few, word] =
      allowed.length <= barred.length ? [allowed, say("only ", "只上")] : [barred, say("no ", "不上")];
    const limit = few.length > 0 ? say("; ", "；") + word + few.map((id) => nameIn(id, say)).join("/") : "";
    return say(`${roomTitle(room)} (${room.max} seats${limit})`, `${roomTitle(room)}（${room.max} 座${limit}）`);
  });
  const { length } = instance.students;
  return [
    say(`Read ${plural(length, "student")}.`, `共读到 ${length} 名学生。`),
    line(say("By class", "各班"), counted(classes.sort(([a], [b]) => collator.compare(a, b)))),
    line(say("By combination", "各组合"), counted([...combinations].sort(([, a], [, b]) => b.length - a.length))),
    ...(teachers
      ? [
          say(`Read ${plural(teachers.length, "teacher")}.`, `共读到 ${teachers.length} 位教师。`),
          ...[...groupBy(teachers, ({ subject }) => subject)].map(([subject, own]) =>
            line(
              counted([[nameIn(subject, say), own]])[0],
              own.map(({ name }) => name),
            ),
          ),
        ]
      : []),
    ...(hasOwnRooms
      ? [
          say(`Read ${plural(rooms.length, "room")}.`, `共读到 ${rooms.length} 间教室。`),
          line(say("Rooms", "教室"), rooms),
        ]
      : []),
  ];
}
