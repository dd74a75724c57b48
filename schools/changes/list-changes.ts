// Who and what differs from the published plan. Each edition is laid out whole, and the two are compared field by field.
import { chosenCourses, courseIn } from "../../instances/problem/courses.js";
import { ALL_SLOTS, roomName, roomNames, type Student } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { entryOf, groupBy } from "../../support/arrays.js";
import { plural, type Say } from "../../support/wording.js";
import type { Round, Staff } from "../formats/staff.js";
import type { WeekFile, WeekLesson } from "../formats/week-format.js";
import { type PlacedNeed, teacherIn } from "../staff/needs.js";
import { placeOf, placeOfLesson } from "../week/keep-week.js";
import { activityName } from "../week/lessons.js";
import { timesIn } from "../week/week-file.js";
import { concernedIn, reseated, underPresentIds } from "./replan.js";

const CHANGE_KINDS = [
  ...["calendar", "room", "head", "lesson"],
  ...["joined", "left", "changed", "reseated", "renamed"],
  ...["section", "teacher", "times"],
] as const;
const NONE = "–";
/** More new ids than this are one change, a renumbering. */
const MOST_NEW_IDS = 10;

export interface Change {
  /** `reseated` is a student who changed nothing, and gets other rooms all the same. */
  readonly kind: (typeof CHANGE_KINDS)[number];
  /** A student's, or a room's. */
  readonly id: string;
  /** For people to read. */
  readonly who: string;
  readonly before: string;
  readonly after: string;
}

/** One state of a school's plan. */
export interface Edition {
  readonly rounds: readonly Round[];
  readonly staff: Staff | null;
  readonly week: WeekFile | null;
}

/** Tells who teaches a section or a class's subject in an edition, stand-ins included. */
export function teachersIn({ staff, week }: Edition): (need: PlacedNeed) => string | undefined {
  const lessons = groupBy(week?.lessons ?? [], placeOfLesson);
  return (need) => {
    const [lesson] =
      lessons.get(placeOf({ ...need, room: need.room.id, slot: need.round === "compulsory" ? null : need.slot })) ?? [];
    return teacherIn(staff, need) ?? (lesson?.subject === need.subject ? (lesson.teacher ?? undefined) : undefined);
  };
}

/** `earlier` gives, by present id, the same student in the earlier edition. */
export function changesBetween(
  before: Edition,
  after: Edition,
  earlier: ReadonlyMap<string, Student>,
  say: Say,
): Change[] {
  const editions = [before, after];
  const rooms = editions.map(({ rounds }) => rounds[0].instance.rooms);
  const entry = (
    kind: Change["kind"],
    id: string,
    who: string,
    [before = NONE, after = NONE]: (string | undefined)[],
  ): Change => ({
    kind,
    id,
    who,
    before,
    after,
  });
  const calendars = editions.map(({ week }) =>
    week ? [...week.days, say(plural(week.periods, "period"), `每天 ${week.periods} 节`)].join(say(", ", "、")) : NONE,
  );
  const ofRooms = rooms[1].flatMap((room) => {
    const old = rooms[0].find(({ id }) => id === room.id) ?? room;
    const heads = editions.map(({ staff }) => staff?.teachers.find(({ heads }) => heads === room.id)?.name);
    return [entry("room", room.id, room.id, [old, room].map(roomName)), entry("head", room.id, room.id, heads)];
  });

  // Where only one of them has a week, its calendar says so.
  const [old, now] = editions.map((edition) =>
    offersIn(before.week && after.week ? edition : { ...edition, week: null }, say),
  );
  const nameOfRoom = roomNames({ rooms: rooms.flat() });
  const ofOffers = [...new Set([...now.keys(), ...old.keys()])].flatMap((place) => {
    const [was, is] = [old.get(place), now.get(place)];
    const { room, slot, course } = (is ?? was)!;
    const where = slot === null ? room : `${nameOfRoom(room)} ${say(`slot ${slot + 1}`, `时序${slot + 1}`)}`;
    const timesOf = (own: Offer | undefined, other: Offer | undefined, { week }: Edition): string => {
      const isShared = ({ day, period }: WeekLesson): boolean =>
        !!other?.lessons.some((one) => one.day === day && one.period === period);
      return week && own
        ? timesIn(
            week,
            own.lessons.filter((lesson) => !isShared(lesson)),
            say,
          )
        : "";
    };
    const times = [timesOf(was, is, before), timesOf(is, was, after)];
    if (slot === null && !(was && is)) {
      const told = [was, is].map((own, i) => own && [course, own.teacher, times[i]].filter(Boolean).join(" "));
      return entry("lesson", room, where, told);
    }
    const section = entry("section", room, where, [was?.course, is?.course]);
    if (!is) return section;
    const who = `${where} ${course}`;
    return [section, entry("teacher", room, who, [was?.teacher, is.teacher]), entry("times", room, who, times)];
  });

  return [
    ...studentChanges(before, after, earlier, say),
    ...[entry("calendar", "", say("The week", "周课表"), calendars), ...ofRooms, ...ofOffers].filter(
      (change) => change.before !== change.after,
    ),
  ].sort((a, b) => CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind));
}

/** A section, or a subject that a class has in its own room. */
interface Offer {
  readonly room: string;
  readonly slot: number | null;
  readonly course: string;
  readonly teacher?: string;
  readonly lessons: readonly WeekLesson[];
}

/** By place. The week has the last word, since it is what the school was handed. */
function offersIn({ rounds, staff, week }: Edition, say: Say): Map<string, Offer> {
  const offers = new Map<string, Offer>();
  for (const { id: round, instance, plan } of rounds)
    for (const { id: room } of instance.rooms)
      for (const slot of ALL_SLOTS) {
        const [course, teacher] = [
          courseIn(plan, room, slot),
          entryOf(staff?.[round] ?? {}, room)?.[slot] ?? undefined,
        ];
        if (course)
          offers.set(placeOf({ ...course, round, room, slot }), {
            room,
            slot,
            course: activityName({ ...course, round }, say),
            teacher,
            lessons: [],
          });
      }
  for (const [subject, byClass] of Object.entries((!week && staff?.compulsory) || {}))
    for (const [room, teacher] of Object.entries(byClass))
      offers.set(placeOf({ room, slot: null, subject }), {
        room,
        slot: null,
        course: nameIn(subject, say),
        teacher: teacher ?? undefined,
        lessons: [],
      });
  for (const [place, lessons] of groupBy(week?.lessons ?? [], placeOfLesson)) {
    const [{ room, slot, subject, tier = null, round, teacher }] = lessons;
    const course = activityName({ subject, tier, round }, say);
    offers.set(place, { room, slot: slot ? slot - 1 : null, course, teacher: teacher ?? undefined, lessons });
  }
  return offers;
}

function studentChanges(before: Edition, after: Edition, earlier: ReadonlyMap<string, Student>, say: Say): Change[] {
  const [[{ instance: old }], [{ instance }]] = [before.rounds, after.rounds];
  const [oldName, newName] = [old, instance].map(roomNames);
  const routeOf = ({ id, class: home }: Student, { rounds }: Edition, nameOfRoom: (id: string) => string): string => {
    const stops = rounds.flatMap(({ id: round, plan }) =>
      entryOf(plan.assignments, id)!.map(
        (room, slot) => `${activityName({ ...courseIn(plan, room, slot)!, round }, say)} ${nameOfRoom(room)}`,
      ),
    );
    return `${home}${say(": ", "：")}${stops.join(say(", ", "、"))}`;
  };
  const nameOf = ({ id, name }: Student): string => [id, name].filter(Boolean).join(" ");
  const ofStudent = (kind: Change["kind"], now?: Student, then = now && earlier.get(now.id)): Change => {
    const student = (now ?? then)!;
    const choices = chosenCourses(now ? instance : old, student).map((course) => nameIn(course, say));
    return {
      kind,
      id: student.id,
      who: `${nameOf(student)} ${choices.join("+")}`,
      before: then ? routeOf(then, before, oldName) : "",
      after: now ? routeOf(now, after, newName) : "",
    };
  };
  const [concerned, staying] = [concernedIn(instance, earlier), new Set(earlier.values())];
  const moved = new Set(
    after.rounds.flatMap(({ plan }, i) =>
      before.rounds[i] ? reseated(underPresentIds(before.rounds[i].plan, earlier), plan) : [],
    ),
  );
  const renamed = instance.students.flatMap((now): Change[] => {
    const [was, is] = [earlier.get(now.id) ?? now, now].map(nameOf);
    return was === is ? [] : [{ kind: "renamed", id: now.id, who: is, before: was, after: is }];
  });
  const renumbered = new Set(renamed.filter(({ id }) => earlier.get(id)!.id !== id));
  const who = say(`${renumbered.size} students have other ids, such as`, `${renumbered.size} 名学生的学号有变，例如`);
  return [
    ...instance.students.flatMap((student) =>
      concerned.has(student.id)
        ? ofStudent(earlier.has(student.id) ? "changed" : "joined", student)
        : moved.has(student.id)
          ? ofStudent("reseated", student)
          : [],
    ),
    ...old.students.flatMap((student) => (staying.has(student) ? [] : ofStudent("left", undefined, student))),
    ...(renumbered.size > MOST_NEW_IDS
      ? [{ ...[...renumbered][0], who }, ...renamed.filter((change) => !renumbered.has(change))]
      : renamed),
  ];
}
