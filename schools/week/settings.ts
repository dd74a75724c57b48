// What a school says of its week.
import { z } from "zod";
import { whole } from "../../instances/problem/limits.js";

const LESSONS = whole(0, 35);

export const weekSettingsSchema = z
  .strictObject({
    /** Their number, or their names. */
    days: z.union(
      [
        whole(1, 7),
        z
          .array(z.string().min(1))
          .min(1)
          .max(14)
          .refine((days) => new Set(days).size === days.length, "expected different names"),
      ],
      "expected 1 to 7 days, or a list of their names",
    ),
    periods: whole(1, 20),
    /** Weekly lessons of each elective, of each of the other three subjects, and by compulsory subject. */
    electives: LESSONS,
    others: LESSONS,
    compulsory: z.record(z.string(), LESSONS),
  })
  .partial();

export type WeekSettings = z.infer<typeof weekSettingsSchema>;
