import { z } from "zod";
import { RANGES } from "../problem/limits.js";

export const MODES = ["3+1+2", "6c3", "7c3"] as const;
type Mode = (typeof MODES)[number];

export interface GenerateOptions {
  readonly students: number;
  readonly seed: number;
  readonly name?: string;
  /** Default `3+1+2`. */
  readonly mode?: Mode;
  /** Default `skewed`. */
  readonly popularity?: "skewed" | "uniform";
  /** Default: one for about 48 students, and at least three. */
  readonly classes?: number;
  /** Default: two, or as many more as a plan needs. */
  readonly extraRooms?: number;
  readonly minSize?: number;
  readonly maxSize?: number;
  /** Teachers of each subject beyond the fewest whose sections could seat its students. */
  readonly teacherSlack?: number;
  /** Teachers by subject id; these override `teacherSlack`. */
  readonly teachers?: Readonly<Record<string, number>>;
  /** How many admin rooms must teach one subject, drawn from those that some of their students chose. */
  readonly required?: number;
  /** Default `optimal`: classes formed by stage 1. */
  readonly grouping?: "optimal" | "random";
  readonly shortfallWeight?: number;
}

export const generateOptionsSchema = z.strictObject({
  students: RANGES.students,
  seed: RANGES.seed,
  name: z.string().optional(),
  mode: z.enum(MODES).optional(),
  popularity: z.enum(["skewed", "uniform"]).optional(),
  classes: RANGES.classes.optional(),
  extraRooms: RANGES.extraRooms.optional(),
  minSize: RANGES.seats.optional(),
  maxSize: RANGES.maxSize.optional(),
  teacherSlack: RANGES.teachers.optional(),
  teachers: z.record(z.string(), RANGES.teachers).optional(),
  required: RANGES.extraRooms.optional(),
  grouping: z.enum(["optimal", "random"]).optional(),
  shortfallWeight: RANGES.shortfallWeight.optional(),
}) satisfies z.ZodType<GenerateOptions>;

export function usualName({ mode = "3+1+2", students, seed }: GenerateOptions): string {
  return `${mode.replaceAll("+", "")}-${students}-s${seed}`;
}
