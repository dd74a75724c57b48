// Reasons for having no plan that a head teacher can verify by counting. Each one is a proof of infeasibility.
import { sum } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import { plural, type Say, speaking } from "../../support/wording.js";
import {
  chosenCourses,
  type Course,
  courseNumbers,
  coursesOf,
  covers,
  type Limit,
  limitsOf,
} from "../problem/courses.js";
import {
  adminRooms,
  forbiddenIn,
  hasFreeSections,
  type Instance,
  type Room,
  roomName,
  SLOT_COUNT,
  wholeIn,
} from "../problem/instance.js";
import { nameIn } from "../problem/subjects.js";
import { ruledCandidates } from "../problem/whole.js";

type Demand = readonly (Course & { readonly students: number })[];

export function countingCauses(instance: Instance, say = speaking()): string[] {
  const sizes = instance.rooms.map(({ max }) => max).sort((a, b) => b - a);
  const demand = coursesOf(instance).map((course) => ({ ...course, students: 0 }));
  const numberOf = courseNumbers(instance);
  for (const student of instance.students)
    for (const course of chosenCourses(instance, student)) demand[numberOf(course)].students++;
  const seats = tooFewSeats(instance, sizes, say);
  return [
    ...splitClasses(instance, say),
    ...tooFewTeachers(instance, sizes, demand, say),
    ...idleRooms(instance, say),
    ...tooFewSpecialRooms(instance, demand, say),
    ...(seats.length > 0 ? seats : tooFewSections(instance, sizes, demand, say)),
  ];
}

/** Not "chose", since the other three subjects (学考) are those that students did not. */
function takers(students: number, name: string, say: Say): string {
  return say(`${plural(students, "student")} must take ${name}`, `有 ${students} 名学生要上${name}`);
}

/** The one way in which admin classes without a policy can be impossible. */
export function classCauses(instance: Instance, say = speaking()): string[] {
  const rooms = adminRooms(instance);
  const [least, most] = [sum(rooms.map(({ min }) => min)), sum(rooms.map(({ max }) => max))];
  const students = instance.students.length;
  if (least <= students && students <= most) return [];
  return [
    say(
      `The ${plural(rooms.length, "admin class", "admin classes")} must hold ${least}–${most} students in all, but there are ${students}.`,
      `${rooms.length} 个行政班总共须有 ${least}–${most} 名学生，而实际有 ${students} 名。`,
    ),
  ];
}

export function jointCauses(instance: Instance): string[] {
  return [...classCauses(instance), ...countingCauses(instance)];
}

/** A class can take a subject whole only if all its students take it, in one tier, and their room seats them. */
function splitClasses(instance: Instance, say: Say): string[] {
  const possible = ruledCandidates(instance);
  return adminRooms(instance).flatMap((room) =>
    wholeIn(instance, room).flatMap((subject) => {
      if (possible.some((one) => one.room === room && one.subject === subject)) return [];
      const members = instance.students.filter((student) => student.class === room.id);
      const others = members.filter(({ subjects }) => !subjects.includes(subject)).length;
      const why =
        members.length === 0
          ? say("it has no students", "班里没有学生")
          : others > 0
            ? say(
                `${others} of its ${members.length} students do not take it`,
                `${members.length} 人中有 ${others} 人不上这门课`,
              )
            : members.length > room.max
              ? say(
                  `its room seats only ${room.max} of its ${members.length} students`,
                  `本班教室只有 ${room.max} 座，而班里有 ${members.length} 人`,
                )
              : say("its students are in different tiers", "班里的学生分属不同层次");
      return say(
        `Class ${quote(room.id)} must take ${subject} whole, but ${why}.`,
        `班级 ${quote(room.id)} 须整班上${nameIn(subject, say)}，但${why}。`,
      );
    }),
  );
}

/** The sections that a limit's teachers can take. Free ones do not count against them. */
function staffedSections(instance: Instance, { teachers }: Limit): number {
  return hasFreeSections(instance) && teachers > 0 ? Infinity : SLOT_COUNT * teachers;
}

function tooFewTeachers(instance: Instance, sizes: readonly number[], demand: Demand, say: Say): string[] {
  const candidates = hasFreeSections(instance) ? ruledCandidates(instance) : [];
  return limitsOf(instance).flatMap((limit) => {
    const { subject, tier, teachers, sections } = limit;
    const [name, own] = [nameIn(limit, say), demand.filter((course) => covers(limit, course))];
    const students = sum(own.map((course) => course.students));
    const staff = say(`its ${plural(teachers, "teacher")}`, `${teachers} 位教师在三个时序中`);
    const reach = SLOT_COUNT * sum(sizes.slice(0, teachers));
    const requiring = instance.rooms.filter(({ required }) => tier === null && required?.includes(subject)).length;
    const staffed = staffedSections(instance, limit);
    const apart = sum(candidates.map((one) => (covers(limit, one) ? one.size : 0)));
    const take = takers(students, name, say);
    if (teachers === 0 && students > 0) return say(`${take}, but it has no teacher.`, `${take}，但没有教师。`);
    if (students - apart > reach && teachers < sizes.length)
      return say(
        `${take}, but in three slots ${staff} can teach at most ${reach}${apart > 0 ? `, and free sections can take only ${apart} more` : ""}.`,
        `${take}，但 ${staff}最多只能教 ${reach} 人${apart > 0 ? `，整班另行排课也只能再教 ${apart} 人` : ""}。`,
      );
    if (requiring > staffed)
      return say(
        `${plural(requiring, "room")} must teach ${name}, but in three slots ${staff} can take only ${SLOT_COUNT * teachers} sections.`,
        `${requiring} 间教室必须开设${name}，但 ${staff}只能教 ${SLOT_COUNT * teachers} 个班。`,
      );

    const filled = sum(own.map((course) => Math.ceil(course.students / Math.max(1, sizes[0]))));
    const lacking = Math.max(filled, requiring) - Math.min(sections, own.length > 1 ? staffed : Infinity);
    if (lacking <= 0) return [];
    const need =
      requiring > filled
        ? say(`${plural(requiring, "room")} must teach it`, `${requiring} 间教室必须开设`)
        : say(
            `its ${plural(students, "student")}${own.length > 1 ? ", tier by tier," : ""} fill at least ${filled}`,
            `${students} 名学生${own.length > 1 ? "按层次" : ""}至少要分 ${filled} 个班`,
          );
    const cap =
      sections <= staffed
        ? say(`it may have only ${sections}`, `最多只能开 ${sections} 个`)
        : say(
            `in three slots ${staff} can take only ${SLOT_COUNT * teachers}`,
            ` ${staff}只能教 ${SLOT_COUNT * teachers} 个`,
          );
    return say(
      `${name} needs ${lacking === 1 ? "one more section" : `${lacking} more sections`}: ${need}, but ${cap}.`,
      `${name}还缺 ${lacking} 个教学班：${need}，但${cap}。`,
    );
  });
}

/** A course fills at most one slot of each admin room, and a subject at most three slots for each of its teachers. */
function idleRooms(instance: Instance, say: Say): string[] {
  const classes = adminRooms(instance).length;
  const limits = limitsOf(instance);
  const most = (limit: Limit): number => Math.min(staffedSections(instance, limit), limit.sections);
  const staffed = sum(
    limits
      .filter(({ tier }) => tier === null)
      .map((limit) => {
        const tiers = limits.filter((other) => other !== limit && covers(limit, other));
        return Math.min(
          most(limit),
          tiers.length > 0 ? sum(tiers.map((tier) => Math.min(classes, most(tier)))) : classes,
        );
      }),
  );
  if (staffed >= SLOT_COUNT * classes) return [];
  return [
    say(
      `${plural(classes, "class", "classes")} must each be taught three different ${limits.length > instance.subjects.length ? "courses" : "subjects"}, which makes ` +
        `${SLOT_COUNT * classes} sections, but the teachers can take only ${staffed} of them.`,
      `${classes} 个班各须开三门不同的课，共 ${SLOT_COUNT * classes} 个教学班，但教师只能承担其中 ${staffed} 个。`,
    ),
  ];
}

function tooFewSpecialRooms(instance: Instance, demand: Demand, say: Say): string[] {
  const mayTeach = (room: Room, subject: string): boolean => !forbiddenIn(instance, room).includes(subject);
  const bare = adminRooms(instance).flatMap((room) => {
    const { length } = demand.filter(({ subject }) => mayTeach(room, subject));
    return length < SLOT_COUNT
      ? say(
          `The admin room ${quote(roomName(room))} must teach three different courses, but may teach only ${length}.`,
          `本班教室 ${quote(roomName(room))} 须开三门不同的课，但只能上 ${length} 门。`,
        )
      : [];
  });
  const cramped = instance.subjects.flatMap(({ id }) => {
    const rooms = instance.rooms.filter((room) => mayTeach(room, id));
    const own = demand.filter(({ subject }) => subject === id);
    const students = sum(own.map((course) => course.students));
    const seats = sum(
      rooms.map(({ kind, max }) => max * Math.min(SLOT_COUNT, kind === "admin" ? own.length : SLOT_COUNT)),
    );
    if (rooms.length === instance.rooms.length || students <= seats) return [];
    const reach = `the ${plural(rooms.length, "room")} that may teach it can seat at most ${seats} in three slots`;
    return say(
      `${takers(students, id, say)}, but ${rooms.length > 0 ? reach : "no room may teach it"}.`,
      `${takers(students, nameIn(id, say), say)}，但${rooms.length > 0 ? `能上这门课的 ${rooms.length} 间教室在三个时序中最多容纳 ${seats} 人` : "没有教室能上这门课"}。`,
    );
  });
  return [...bare, ...cramped];
}

function tooFewSeats(instance: Instance, sizes: readonly number[], say: Say): string[] {
  const students = instance.students.length;
  return sum(sizes) >= students
    ? []
    : [
        say(
          `All ${students} students need a seat in every slot, but the rooms have only ${sum(sizes)}.`,
          `每个时序 ${students} 名学生都要有座位，但教室总共只有 ${sum(sizes)} 个。`,
        ),
      ];
}

function tooFewSections(instance: Instance, sizes: readonly number[], demand: Demand, say: Say): string[] {
  const needs = demand
    .filter(({ students }) => students > 0)
    .map((course) => [nameIn(course, say), Math.ceil(course.students / sizes[0])] as const);
  const needed = sum(needs.map(([, sections]) => sections));
  if (needed <= SLOT_COUNT * sizes.length) return [];
  const each = needs.map(([name, sections]) => `${name} ${sections}`).join(say(", ", "、"));
  return [
    say(
      `With at most ${sizes[0]} students in a section, the students need ${needed} sections (${each}), ` +
        `but ${plural(instance.rooms.length, "room")} in three slots can hold only ${SLOT_COUNT * sizes.length}.`,
      `每个教学班最多 ${sizes[0]} 人，共需要 ${needed} 个教学班（${each}），但 ${instance.rooms.length} 间教室在三个时序中只能开 ${SLOT_COUNT * sizes.length} 个。`,
    ),
  ];
}
