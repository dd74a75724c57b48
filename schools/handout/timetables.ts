// The timetable of each class, teacher, room and student, all from one week.json.
import { roomTitle } from "../../instances/problem/instance.js";
import { groupBy, range } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile, WeekLesson } from "../formats/week-format.js";
import { placeOfLesson } from "../week/keep-week.js";
import { activityName } from "../week/lessons.js";
import { timesIn } from "../week/week-file.js";

export interface Period {
  readonly lines: readonly string[];
  /** Somebody is away from their own room. */
  readonly isAway: boolean;
}

export interface Timetable {
  readonly kind: "class" | "teacher" | "room" | "student";
  /** Unique within its kind, and the same in the next edition. */
  readonly id: string;
  readonly title: string;
  /** By period and day. Students who go everywhere together share one. */
  readonly grid: readonly (readonly Period[])[];
  /** Who attends, where a cell has no room to say. */
  readonly legend: readonly (readonly [section: string, who: string])[];
  /** How to read it. */
  readonly note: string;
}

/** A cell names no more classes than this, and the legend has them all. */
const MOST_CLASSES = 3;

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

  const gap = say(", ", "、");
  /** An entry for each section among these lessons. */
  const legendOf = (
    lessons: readonly WeekLesson[],
    label: (lesson: WeekLesson) => string,
    who: (lesson: WeekLesson) => readonly string[],
  ): Timetable["legend"] =>
    [...groupBy(lessons, (lesson) => JSON.stringify([placeOfLesson(lesson), lesson.subject])).values()].map((own) => [
      joined(label(own[0]), timesIn(week, own, say)),
      who(own[0]).join(gap),
    ]);
  const classesIn = (lesson: WeekLesson): [string, number][] =>
    [...classesAt.get(lesson)!].map(([id, { length }]): [string, number] => [id, length]).sort((a, b) => b[1] - a[1]);
  const classLine = (lesson: WeekLesson): string => {
    const all = classesIn(lesson).map(([id]) => id);
    return all.length > MOST_CLASSES ? `${all[0]} +${all.length - 1}` : all.join(gap);
  };
  const mixedLegend = (lessons: readonly WeekLesson[], beside: (lesson: WeekLesson) => string): Timetable["legend"] =>
    legendOf(
      lessons.filter((lesson) => classesAt.get(lesson)!.size > 1),
      (lesson) => joined(subjectOf(lesson), beside(lesson)),
      (lesson) => classesIn(lesson).map(([id, size]) => `${id} (${size})`),
    );
  const mixedNote = say(
    "A shaded lesson has students from outside the room's own class.",
    "着色的课有其他班级的学生前来上课。",
  );

  const [byClass, byRoom] = [lessonsBy((lesson) => classesAt.get(lesson)!.keys()), lessonsBy(({ room }) => [room])];
  const members = groupBy(week.students, (student) => student.class);
  const homeRooms = week.rooms.filter(({ id }) => byClass.has(id));
  const classes = homeRooms.map(({ id, name }): Timetable => {
    const sizeAt = (lesson: WeekLesson): number => classesAt.get(lesson)!.get(id)!.length;
    const isWhole = (lesson: WeekLesson): boolean => lesson.room === id && sizeAt(lesson) === members.get(id)!.length;
    const where = (lesson: WeekLesson): string =>
      `${subjectOf(lesson)} ${lesson.room === id ? (lesson.teacher ?? "") : `→ ${roomOf(lesson)}`}`;
    const lessons = byClass.get(id)!.toSorted((a, b) => sizeAt(b) - sizeAt(a));
    const namesakes = groupBy(members.get(id)!, (student) => student.name);
    const names = new Map(
      members
        .get(id)!
        .map((one) => [
          one.id,
          one.name && namesakes.get(one.name)!.length === 1 ? one.name : `${one.name ?? ""} ${one.id}`.trim(),
        ]),
    );
    const order = ({ round, slot }: WeekLesson): string => `${round} ${slot}`;
    return {
      kind: "class",
      id,
      title: roomTitle({ id, name, kind: "admin" }),
      grid: gridOf(lessons, (own) =>
        isWhole(own[0])
          ? { lines: [subjectOf(own[0]), own[0].teacher ?? ""].filter(Boolean), isAway: false }
          : { lines: own.map((lesson) => `${where(lesson)} (${sizeAt(lesson)})`), isAway: true },
      ),
      legend: legendOf(
        lessons.filter((lesson) => !isWhole(lesson)).sort((a, b) => order(a).localeCompare(order(b))),
        (lesson) => joined(where(lesson), lesson.room === id ? "" : (lesson.teacher ?? "")),
        (lesson) =>
          classesAt
            .get(lesson)!
            .get(id)!
            .map((student) => names.get(student)!),
      ),
      note: say(
        "Where a class splits up, a line gives a subject, its teacher at home or → its room, and how many go there.",
        "走班的课每行一门：在本班上的写教师，外出的在 → 后写教室；括号内是本班上这门课的人数。",
      ),
    };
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
      id: name,
      title: joined(name, say(`${own.length} a week`, `每周 ${own.length} 节`)),
      grid: gridOf(own, ([lesson]) => ({
        // A room that has no name of its own goes by its class's.
        lines: [...new Set([subjectOf(lesson), classLine(lesson), roomOf(lesson)])],
        isAway: isMixed(lesson),
      })),
      legend: mixedLegend(own, roomOf),
      note: say("A lesson gives its subject, classes and room. ", "每节课依次是科目、班级和教室。") + mixedNote,
    }));

  const rooms = week.rooms.flatMap(({ id, name }): Timetable[] => {
    const own = byRoom.get(id);
    if (!own) return [];
    const grid = gridOf(own, ([lesson]) => ({
      lines: [
        `${subjectOf(lesson)} (${lesson.students.length})`,
        lesson.teacher ?? "",
        isMixed(lesson) ? classLine(lesson) : "",
      ].filter(Boolean),
      isAway: isMixed(lesson),
    }));
    const note = say("A lesson gives its subject, size and teacher. ", "每节课依次是科目、人数和教师。") + mixedNote;
    return [{ kind: "room", id, title: name, grid, legend: mixedLegend(own, ({ teacher }) => teacher ?? ""), note }];
  });

  const [byStudent, positions] = [
    lessonsBy(({ students }) => students),
    new Map(week.lessons.map((one, i) => [one, i])),
  ];
  const shared = new Map<string, Timetable["grid"]>();
  const students = homeRooms.flatMap(({ id: home, name: room }) =>
    members.get(home)!.map(({ id, name = "" }): Timetable => {
      const own = byStudent.get(id) ?? [];
      const key = JSON.stringify([home, own.map((lesson) => positions.get(lesson))]);
      const describe = ([lesson]: WeekLesson[]): Period => ({
        lines: [subjectOf(lesson), roomOf(lesson)],
        isAway: lesson.room !== home,
      });
      if (!shared.has(key)) shared.set(key, gridOf(own, describe));
      const note = say(
        `Your home room is ${room}. For a shaded lesson you go to another.`,
        `本班教室是 ${room}。着色的课要去其他教室上。`,
      );
      return { kind: "student", id, title: joined(name, id, home), grid: shared.get(key)!, legend: [], note };
    }),
  );
  return [...classes, ...teachers, ...rooms, ...students];
}
