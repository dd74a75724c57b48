import { roomName } from "../../instances/problem/instance.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile, WeekLesson } from "../formats/week-format.js";
import type { Lesson, Week } from "./lessons.js";

/** In the stored form, by time and then by room. */
export function weekFileOf({ days, periods, rounds: [{ instance }] }: Week, lessons: readonly Lesson[]): WeekFile {
  const order = new Map(instance.rooms.map(({ id }, r) => [id, r]));
  return {
    version: 1,
    days: [...days],
    periods,
    rooms: instance.rooms.map((room) => ({ id: room.id, name: roomName(room) })),
    students: instance.students.map(({ id, name, class: home }) => ({ id, name, class: home! })),
    lessons: lessons
      .toSorted((a, b) => a.time - b.time || order.get(a.activity.room)! - order.get(b.activity.room)!)
      .map(({ time, activity: { subject, tier, round, slot, teacher, room, students } }) => ({
        day: Math.floor(time / periods) + 1,
        period: (time % periods) + 1,
        subject,
        tier: tier ?? undefined,
        round,
        slot: slot === null ? undefined : slot + 1,
        teacher,
        room,
        students: students.map(({ id }) => id),
      })),
  };
}

/** As in "Monday 3, Friday 1". */
export function timesIn({ days }: WeekFile, lessons: readonly WeekLesson[], say: Say): string {
  return lessons
    .toSorted((a, b) => a.day - b.day || a.period - b.period)
    .map(({ day, period }) => `${days[day - 1]} ${period}`)
    .join(say(", ", "、"));
}
