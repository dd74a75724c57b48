// What a school says of its week.
import { z } from "zod";
import { whole } from "../../instances/problem/limits.js";

const LESSONS = whole(0, 35);
const PERIOD = whole(1, 20);
const NAME = z.string().min(1);
const MOST_RULES = 500;

const oneOrMore = <T extends z.ZodType>(one: T): z.ZodPreprocess<z.ZodArray<T>> =>
  z.preprocess((value) => [value].flat(), z.array(one).min(1).max(1200));
const DAY = z.union([whole(1, 14), NAME], "expected a day's number from 1, or its name");
const byName = <T extends z.ZodType>(figure: T, what: string): z.ZodUnion<[T, z.ZodRecord<z.ZodString, T>]> =>
  z.union([figure, z.record(z.string(), figure)], `expected a whole number, or one for each ${what}`);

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
    periods: PERIOD,
    /** Weekly lessons of each elective, of each of the other three subjects, and by compulsory subject. */
    electives: byName(LESSONS, "subject"),
    others: byName(LESSONS, "subject"),
    compulsory: z.record(z.string(), LESSONS),
    /** No lessons then; or none of one subject or teacher. Without a day it is every day, and without periods all day. */
    blocked: z
      .array(
        z
          .strictObject({
            day: oneOrMore(DAY),
            periods: oneOrMore(PERIOD),
            subject: oneOrMore(NAME),
            teacher: oneOrMore(NAME),
          })
          .partial(),
      )
      .max(MOST_RULES),
    /** In each class's own room. */
    fixed: z
      .array(z.strictObject({ lesson: NAME, day: DAY, period: PERIOD, classes: oneOrMore(NAME).optional() }))
      .max(MOST_RULES),
    /** By subject, how many of its weekly lessons are pairs on end. */
    doubles: z.record(z.string(), whole(0, 17)),
    /** A teacher's most lessons in a day: for all, or by name or subject. */
    mostDaily: byName(PERIOD, "teacher or subject"),
    /** The share of each class's lessons in these subjects that falls in the first periods of a day. */
    morning: z.strictObject({ share: z.number().min(0).max(1), periods: PERIOD, subjects: oneOrMore(NAME) }).partial(),
    /** False lets a class's free periods fall at any time of day. */
    freeLate: z.boolean(),
    /** True puts even loads before the staff's table, and false after head teachers and present teachers. */
    evenLoads: z.boolean(),
  })
  .partial();

export type WeekSettings = z.infer<typeof weekSettingsSchema>;
