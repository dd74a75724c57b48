// The timetable of each class, teacher, room and student, all from one week.json.
import { roomTitle } from "../../instances/problem/instance.js";
import { groupBy, range } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile, WeekLesson } from "../formats/week-format.js";
import { activityName } from "../week/lessons.js";

export interface Period {
  readonly lines: readonly string[];
  /** Somebody is away from their own room. */
  readonly isAway: boolean;
}

export interface Timetable {
  readonly kind: "class" | "teacher" | "room" | "student";
  readonly title: string;
  /** By period and day. Students who go everywhere together share one. */
  readonly grid: readonly (readonly Period[])[];
}

export function timetablesOf(week: WeekFile, say: Say): Timetable[] {
  const roomNames = new Map(week.rooms.map(({ id, name }) => [id, name]));
  const homes = new Map(week.students.map((student) => [student.id, student.class]));
  const subjectOf = ({ subject, tier, round }: WeekLesson): string =>
    activityName({ subject, tier: tier ?? null, round }, say);
  const roomOf = ({ room }: WeekLesson): string => roomNames.get(room) ?? room;
  const joined = (...parts: string[]): string => parts.filter(Boolean).join(" · ");
  const classesAt = new Map(week.lessons.map((lesson) => [lesson, groupBy(lesson.students, (id) => homes.get(id)!)]));
  const isMixed = (lesson: WeekLesson): boolean =>
    [...classesAt.get(lesson)!.keys()].some((home) => home !== lesson.room);
  const gridOf = (lessons: readonly WeekLesson[], describe: (atOnce: WeekLesson[]) => Period): Timetable["grid"] => {
    const byTime = groupBy(lessons, ({ day, period }) => `${day} ${period}`);
    return range(week.periods).map((period) =>
      week.days.map((_, day) => {
        const own = byTime.get(`${day + 1} ${period + 1}`);
        return own ? describe(own) : { lines: [], isAway: false };
      }),
    );
  };
  const lessonsBy = (keysOf: (lesson: WeekLesson) => Iterable<string>): Map<string, WeekLesson[]> => {
    const pairs = week.lessons.flatMap((lesson) => [...keysOf(lesson)].map((key) => ({ key, lesson })));
    return new Map([...groupBy(pairs, ({ key }) => key)].map(([key, own]) => [key, own.map(({ lesson }) => lesson)]));
  };

  const [byClass, byRoom] = [lessonsBy((lesson) => classesAt.get(lesson)!.keys()), lessonsBy(({ room }) => [room])];
  const members = groupBy(week.students, (student) => student.class);
  const homeRooms = week.rooms.filter(({ id }) => byClass.has(id));
  const classes = homeRooms.map(({ id, name }): Timetable => {
    const sizeAt = (lesson: WeekLesson): number => classesAt.get(lesson)!.get(id)!.length;
    const grid = gridOf(byClass.get(id)!, (own) =>
      own[0].room === id && sizeAt(own[0]) === members.get(id)!.length
        ? { lines: [subjectOf(own[0]), own[0].teacher ?? ""].filter(Boolean), isAway: false }
        : {
            lines: own
              .sort((a, b) => sizeAt(b) - sizeAt(a))
              .map(
                (lesson) =>
                  `${subjectOf(lesson)} ${lesson.room === id ? lesson.teacher : `→ ${roomOf(lesson)}`} (${sizeAt(lesson)})`,
              ),
            isAway: true,
          },
    );
    return { kind: "class", title: roomTitle({ id, name, kind: "admin" }), grid };
  });

  const collator = new Intl.Collator("en", { numeric: true });
  const mainOf = (own: readonly WeekLesson[]): WeekLesson => own.find(({ round }) => round !== "fixed") ?? own[0];
  const teachers = [...lessonsBy(({ teacher }) => (teacher === null ? [] : [teacher]))]
    .map(([name, own]) => ({
      name,
      own,
      order: `${mainOf(own).round === "fixed" ? "~" : ""}${mainOf(own).subject} ${name}`,
    }))
    .sort((a, b) => collator.compare(a.order, b.order))
    .map(({ name, own }): Timetable => ({
      kind: "teacher",
      title: joined(name, say(`${own.length} a week`, `每周 ${own.length} 节`)),
      grid: gridOf(own, ([lesson]) => ({ lines: [subjectOf(lesson), roomOf(lesson)], isAway: isMixed(lesson) })),
    }));

  const rooms = week.rooms.flatMap(({ id, name }): Timetable[] => {
    const describe = ([lesson]: WeekLesson[]): Period => ({
      lines: [`${subjectOf(lesson)} (${lesson.students.length})`, lesson.teacher ?? ""].filter(Boolean),
      isAway: isMixed(lesson),
    });
    return byRoom.has(id) ? [{ kind: "room", title: name, grid: gridOf(byRoom.get(id)!, describe) }] : [];
  });

  const [byStudent, positions] = [
    lessonsBy(({ students }) => students),
    new Map(week.lessons.map((one, i) => [one, i])),
  ];
  const shared = new Map<string, Timetable["grid"]>();
  const students = homeRooms
    .flatMap(({ id }) => members.get(id)!)
    .map(({ id, name = "", class: home }): Timetable => {
      const own = byStudent.get(id) ?? [];
      const key = JSON.stringify([home, own.map((lesson) => positions.get(lesson))]);
      const describe = ([lesson]: WeekLesson[]): Period => ({
        lines: [subjectOf(lesson), lesson.room === home ? "" : roomOf(lesson)].filter(Boolean),
        isAway: lesson.room !== home,
      });
      if (!shared.has(key)) shared.set(key, gridOf(own, describe));
      return { kind: "student", title: joined(name, id, home), grid: shared.get(key)! };
    });
  return [...classes, ...teachers, ...rooms, ...students];
}
