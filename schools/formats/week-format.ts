import { z } from "zod";
import { whole } from "../../instances/problem/limits.js";
import { readJson } from "../../support/json.js";
import { validateStored } from "../../support/validation.js";

/** Days, periods and slots count from 1. It holds all that a timetable shows. */
export const weekSchema = z
  .object({
    version: z.literal(1),
    days: z.array(z.string()).min(1).max(14),
    periods: whole(1, 20),
    rooms: z.array(z.object({ id: z.string(), name: z.string() })),
    students: z.array(z.object({ id: z.string(), name: z.string().optional(), class: z.string() })),
    lessons: z.array(
      z.object({
        day: whole(1, 14),
        period: whole(1, 20),
        subject: z.string(),
        tier: z.string().optional(),
        round: z.enum(["electives", "others", "compulsory", "fixed"]),
        slot: whole(1, 3).optional(),
        teacher: z.string().nullable(),
        room: z.string(),
        students: z.array(z.string()),
      }),
    ),
  })
  .meta({ title: "zouban week" });

export type WeekFile = z.infer<typeof weekSchema>;
export type WeekLesson = WeekFile["lessons"][number];

export function readWeek(path: string): WeekFile {
  return validateStored(weekSchema, readJson(path), path);
}
