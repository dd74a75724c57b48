// A week as the input of FET, the free timetabling program. Written for FET 6.
import { adminRooms, entryOf, type Student } from "../../instances/problem/instance.js";
import { groupBy, range } from "../../instances/support/arrays.js";
import type { Say } from "../../instances/support/wording.js";
import { type Activity, activityName, lessonsOf, type Week } from "./lessons.js";

/** In percent. FET gives up a rule below 100 where it must. */
const SPREAD_WEIGHT = 95;

/** Markup that is safe as it stands. Anything else that goes into an element is text. */
class Xml {
  constructor(readonly markup: string) {}
}

function element(name: string, ...content: (string | number | Xml | readonly Xml[])[]): Xml {
  const parts = content
    .flat()
    .map((part) =>
      part instanceof Xml ? `\n${part.markup}` : String(part).replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`),
    );
  return new Xml(
    `<${name}>${parts.join("")}${content.flat().some((part) => part instanceof Xml) ? "\n" : ""}</${name}>`,
  );
}

/** Gives each thing a name that XML can hold and FET can tell from the others of its list. */
function namer<Key>(): (key: Key, wanted: string) => string {
  const [names, taken] = [new Map<Key, string>(), new Set<string>()];
  return (key, wanted) => {
    if (!names.has(key)) {
      const plain = wanted.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").trim() || "?";
      let name = plain;
      for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
      names.set(key, name);
      taken.add(name);
    }
    return names.get(key)!;
  };
}

export function toFet(week: Week, say: Say): string {
  const [{ instance }] = week.rounds;
  const [teacherName, roomName, subjectName] = range(3).map(() => {
    const name = namer<string>();
    return (text: string) => name(text, text);
  });
  const { year, setsOf } = studentSets(week, say);
  const lessons = lessonsOf(week).map((lesson, i) => ({ ...lesson, id: i + 1 }));
  const named = (kind: string, names: readonly string[]): Xml[] =>
    [...new Set(names)].map((name) => element(kind, element("Name", name)));
  const rule = (kind: string, weight: number, ...content: (Xml | Xml[])[]): Xml =>
    element(`Constraint${kind}`, element("Weight_Percentage", weight), ...content, element("Active", "true"));
  const ids = (some: typeof lessons): Xml[] => [
    element("Number_of_Activities", some.length),
    ...some.map(({ id }) => element("Activity_Id", id)),
  ];

  const activities = lessons.map(({ activity, meeting, id }) =>
    element(
      "Activity",
      element("Teacher", teacherName(activity.teacher)),
      element("Subject", subjectName(activityName(activity, say))),
      setsOf(activity).map((name) => element("Students", name)),
      element("Duration", 1),
      element("Total_Duration", activity.weekly),
      element("Id", id),
      element("Activity_Group_Id", activity.weekly > 1 ? id - meeting : 0),
      element("Active", "true"),
    ),
  );
  const tied = lessons.filter(({ activity }) => activity.slot !== null);
  const together = [
    ...groupBy(tied, ({ activity, meeting }) => `${activity.round} ${activity.slot} ${meeting}`).values(),
  ]
    .filter(({ length }) => length > 1)
    .map((own) => rule("ActivitiesSameStartingTime", 100, ids(own)));
  const spread = [...groupBy(lessons, ({ activity }) => activity).values()]
    .filter(({ length }) => length > 1 && length <= week.days.length)
    .map((own) =>
      rule(
        "MinDaysBetweenActivities",
        SPREAD_WEIGHT,
        element("Consecutive_If_Same_Day", "true"),
        ids(own),
        element("MinDays", 1),
      ),
    );
  const inRooms = lessons.map(({ activity, id }) =>
    rule(
      "ActivityPreferredRoom",
      100,
      element("Activity_Id", id),
      element("Room", roomName(activity.room)),
      element("Permanently_Locked", "true"),
    ),
  );
  // A class that the school keeps may be larger than its room's max, and still has its compulsory lessons there.
  const byRoom = groupBy(week.activities, ({ room }) => room);
  const rooms = instance.rooms.map(({ id, max }) =>
    element(
      "Room",
      element("Name", roomName(id)),
      element("Capacity", Math.max(1, max, ...(byRoom.get(id) ?? []).map(({ students }) => students.length))),
    ),
  );

  const lists = [
    element("Mode", "Official"),
    element("Institution_Name", namer()(0, instance.name ?? "zouban")),
    element("Days_List", element("Number_of_Days", week.days.length), named("Day", dayNames(week))),
    element(
      "Hours_List",
      element("Number_of_Hours", week.periods),
      named(
        "Hour",
        range(week.periods).map((period) => String(period + 1)),
      ),
    ),
    element(
      "Subjects_List",
      named(
        "Subject",
        week.activities.map((activity) => subjectName(activityName(activity, say))),
      ),
    ),
    element(
      "Teachers_List",
      named(
        "Teacher",
        week.activities.map(({ teacher }) => teacherName(teacher)),
      ),
    ),
    element("Students_List", year),
    element("Activities_List", activities),
    element("Rooms_List", rooms),
    element("Time_Constraints_List", rule("BasicCompulsoryTime", 100), together, spread),
    element("Space_Constraints_List", rule("BasicCompulsorySpace", 100), inRooms),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">\n${lists.map(({ markup }) => markup).join("\n")}\n</fet>\n`;
}

/** The school is a year and each class a group. Its students who take the same rooms in every slot are a subgroup. */
function studentSets({ rounds }: Week, say: Say): { year: Xml; setsOf(activity: Activity): string[] } {
  const [{ instance }] = rounds;
  const nameOf = namer<unknown>();
  const set = (kind: string, name: string, students: readonly Student[], parts: Xml[] = []): Xml =>
    element(kind, element("Name", name), element("Number_of_Students", students.length), parts);
  const routeOf = ({ id }: Student): string[] => rounds.flatMap(({ plan }) => entryOf(plan.assignments, id)!);
  const members = groupBy(instance.students, (student) => student.class!);
  const subgroupOf = new Map<string, string>();
  const groups = adminRooms(instance).flatMap(({ id }) => {
    if (!members.has(id)) return [];
    const group = nameOf(id, id);
    const subgroups = [...groupBy(members.get(id)!, (student) => JSON.stringify(routeOf(student))).values()].map(
      (alike) => {
        const name = nameOf(alike, `${id}: ${routeOf(alike[0]).join(" / ")}`);
        for (const student of alike) subgroupOf.set(student.id, name);
        return set("Subgroup", name, alike);
      },
    );
    return set("Group", group, members.get(id)!, subgroups);
  });
  return {
    year: set("Year", nameOf(instance, say("All students", "全年级")), instance.students, groups),
    setsOf: ({ students }) =>
      [...groupBy(students, (student) => student.class!)].flatMap(([id, own]) =>
        own.length === members.get(id)!.length
          ? nameOf(id, id)
          : [...new Set(own.map((student) => subgroupOf.get(student.id)!))],
      ),
  };
}

/** As `toFet` writes them. */
export function dayNames({ days }: Week): string[] {
  const name = namer<string>();
  return days.map((day) => name(day, day));
}
