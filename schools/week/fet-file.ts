// A week as the input of FET, the free timetabling program. Written for FET 6.
import { adminRooms, roomNames, type Student } from "../../instances/problem/instance.js";
import { entryOf, groupBy, range } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import { constraint, type FetOptions, timeConstraints } from "./fet-rules.js";
import { element, namer, type Xml } from "./fet-xml.js";
import { type Activity, activityName, meetingsOf, type Week } from "./lessons.js";

export function toFet(week: Week, say: Say, options: FetOptions = { isLoose: true }): string {
  const [{ instance }] = week.rounds;
  const [teacherName, subjectName] = range(2).map(() => {
    const name = namer<string>();
    return (text: string) => name(text, text);
  });
  const [uniqueRoom, ownName] = [namer<string>(), roomNames(instance)];
  const roomName = (id: string): string => uniqueRoom(id, ownName(id));
  const { year, setsOf } = studentSets(week, say);
  const lessons = meetingsOf(week, options.isLoose).map((meeting, i) => ({ ...meeting, id: i + 1 }));
  const byActivity = groupBy(lessons, ({ activity }) => activity);
  const named = (kind: string, names: readonly string[]): Xml[] =>
    [...new Set(names)].map((name) => element(kind, element("Name", name)));

  const activities = lessons.map(({ activity, duration, id }) =>
    element(
      "Activity",
      activity.teacher === null ? [] : element("Teacher", teacherName(activity.teacher)),
      element("Subject", subjectName(activityName(activity, say))),
      setsOf(activity).map((name) => element("Students", name)),
      element("Duration", duration),
      element("Total_Duration", activity.weekly),
      element("Id", id),
      element("Activity_Group_Id", byActivity.get(activity)!.length > 1 ? byActivity.get(activity)![0].id : 0),
      element("Active", "true"),
    ),
  );
  const inRooms = lessons.map(({ activity, id }) =>
    constraint(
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
        week.activities.flatMap(({ teacher }) => (teacher === null ? [] : teacherName(teacher))),
      ),
    ),
    element("Students_List", year),
    element("Activities_List", activities),
    element("Rooms_List", rooms),
    element("Time_Constraints_List", timeConstraints(week, lessons, { days: dayNames(week), teacherName }, options)),
    element("Space_Constraints_List", constraint("BasicCompulsorySpace", 100), inRooms),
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
