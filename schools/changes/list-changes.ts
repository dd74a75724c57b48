// Who and what differs from the published plan.
import { chosenCourses, type Course, courseIn } from "../../instances/problem/courses.js";
import { ALL_SLOTS, roomNames, type Student } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { entryOf, groupBy } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { Round, Staff } from "../formats/staff.js";
import type { WeekFile, WeekLesson } from "../formats/week-format.js";
import { needsOf, type PlacedNeed, teacherIn } from "../staff/needs.js";
import { placeOf, placeOfLesson } from "../week/keep-week.js";
import { activityName } from "../week/lessons.js";
import { concernedIn, reseated, underPresentIds } from "./replan.js";

const CHANGE_KINDS = ["joined", "left", "changed", "reseated", "section", "teacher", "times"] as const;

export interface Change {
  /** The first four are of a student: `reseated` is one who changed nothing, and gets other rooms all the same. */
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

export function changesBetween(
  before: Edition,
  after: Edition,
  earlier: ReadonlyMap<string, Student>,
  say: Say,
): Change[] {
  const [[{ instance: old }], [{ instance }]] = [before.rounds, after.rounds];
  const pairs = after.rounds.flatMap((round, i) => (before.rounds[i] ? [[before.rounds[i], round] as const] : []));
  const [gap, nameOfRoom] = [say(", ", "、"), roomNames({ rooms: [...old.rooms, ...instance.rooms] })];
  const courseText = (course: Course | null, { id: round }: Round): string =>
    course ? activityName({ ...course, round }, say) : "–";
  const routeOf = ({ id, class: home }: Student, { rounds }: Edition): string => {
    const stops = rounds.flatMap((round) =>
      entryOf(round.plan.assignments, id)!.map(
        (room, s) => `${courseText(courseIn(round.plan, room, s), round)} ${nameOfRoom(room)}`,
      ),
    );
    return `${home}${say(": ", "：")}${stops.join(gap)}`;
  };
  const ofStudent = (kind: Change["kind"], now?: Student, then = now && earlier.get(now.id)): Change => {
    const student = (now ?? then)!;
    const choices = chosenCourses(now ? instance : old, student).map((course) => nameIn(course, say));
    return {
      kind,
      id: student.id,
      who: [student.id, student.name, choices.join("+")].filter(Boolean).join(" "),
      before: then ? routeOf(then, before) : "",
      after: now ? routeOf(now, after) : "",
    };
  };
  const [concerned, staying] = [concernedIn(instance, earlier), new Set(earlier.values())];
  const moved = new Set(pairs.flatMap(([then, now]) => reseated(underPresentIds(then.plan, earlier), now.plan)));
  const students = [
    ...instance.students.flatMap((student) =>
      concerned.has(student.id)
        ? ofStudent(earlier.has(student.id) ? "changed" : "joined", student)
        : moved.has(student.id)
          ? ofStudent("reseated", student)
          : [],
    ),
    ...old.students.flatMap((student) => (staying.has(student) ? [] : ofStudent("left", undefined, student))),
  ];

  const placeName = (room: string, slot: number | null, name = ""): string =>
    [nameOfRoom(room), slot === null ? "" : say(`slot ${slot + 1}`, `时序${slot + 1}`), name].filter(Boolean).join(" ");
  const sections = pairs.flatMap(([then, now]) =>
    [...new Set([...old.rooms, ...instance.rooms].map(({ id }) => id))].flatMap((id) =>
      ALL_SLOTS.map((slot): Change => {
        const [was, is] = [then, now].map((round) => courseText(courseIn(round.plan, id, slot), round));
        return { kind: "section", id, who: placeName(id, slot), before: was, after: is };
      }),
    ),
  );

  const compulsory = Object.keys(after.staff?.compulsory ?? {});
  const [wasTaughtBy, isTaughtBy] = [teachersIn(before), teachersIn(after)];
  const teachers = needsOf(after.rounds, { former: new Map(), compulsory }).flatMap((need): Change[] => {
    const [was, is = "–"] = [wasTaughtBy(need), isTaughtBy(need)];
    const who = placeName(need.room.id, need.round === "compulsory" ? null : need.slot, activityName(need, say));
    return was === undefined ? [] : [{ kind: "teacher", id: need.room.id, who, before: was, after: is }];
  });

  const oldLessons = groupBy(before.week?.lessons ?? [], placeOfLesson);
  const times = [...groupBy(after.week?.lessons ?? [], placeOfLesson)].flatMap(([place, own]): Change[] => {
    const [was, is] = [oldLessons.get(place), own];
    const timesOf = (some: readonly WeekLesson[], others: readonly WeekLesson[], { days }: WeekFile): string =>
      some
        .filter(({ day, period }) => !others.some((other) => other.day === day && other.period === period))
        .map(({ day, period }) => `${days[day - 1]} ${period}`)
        .join(gap);
    const [{ room, slot, subject, tier = null, round }] = own;
    const who = placeName(room, slot === undefined ? null : slot - 1, activityName({ subject, tier, round }, say));
    return was
      ? [{ kind: "times", id: room, who, before: timesOf(was, is, before.week!), after: timesOf(is, was, after.week!) }]
      : [];
  });

  return [...students, ...[...sections, ...teachers, ...times].filter((change) => change.before !== change.after)].sort(
    (a, b) => CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind),
  );
}
