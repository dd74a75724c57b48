import { z } from "zod";
import type { Instance } from "../problem/instance.js";
import { RANGES, whole } from "../problem/limits.js";

export const MODES = ["3+1+2", "6c3", "7c3", "8c3", "9c3", "10c3"] as const;
export const SIZES = ["usual", "narrow", "uneven"] as const;
export const GROUPINGS = ["optimal", "random", "loose"] as const;
export const TIER_COUNT = whole(2, 4);
type Mode = (typeof MODES)[number];

export interface GenerateOptions {
  /** How many to draw. */
  readonly students: number;
  /** Another seed gives another instance. */
  readonly seed: number;
  /** Default: made of the mode, the students and the seed, as in `312-45-s1`. */
  readonly name?: string;
  /** An instance, or its file. Students are drawn like its own, and its rooms and teachers are taken in proportion. */
  readonly like?: string | Instance;
  /** Default `3+1+2`. */
  readonly mode?: Mode;
  /** Default `skewed`. */
  readonly popularity?: "skewed" | "uniform";
  /** Default: one for about 48 students, and at least three. */
  readonly classes?: number;
  /** Default: two, or as many more as a plan needs. */
  readonly extraRooms?: number;
  /** Each room's `min`. Default: 71% of the mean class. */
  readonly minSize?: number;
  /** Each room's `max`. Default: 118% of the mean class. */
  readonly maxSize?: number;
  /** `narrow` is 85–108% of the mean class, and `uneven` gives each room a size of its own. Default `usual`. */
  readonly sizes?: (typeof SIZES)[number];
  /** Teachers of each subject beyond the fewest whose sections could seat its students. */
  readonly teacherSlack?: number;
  /** Teachers by subject id; these override `teacherSlack`. */
  readonly teachers?: Readonly<Record<string, number>>;
  /** Subjects that are taught in tiers, as a list or joined by commas. */
  readonly tiered?: readonly string[] | string;
  /** Of each of those: A, B, … Default 2. */
  readonly tierCount?: number;
  /** Caps each subject's sections at this many beyond the fewest that could seat its students. */
  readonly sectionSlack?: number;
  /** How many admin rooms must teach one subject, drawn from those that some of their students chose. */
  readonly required?: number;
  /** By subject id, how many rooms may teach it. The others may not. */
  readonly specialRooms?: Readonly<Record<string, number>>;
  /** Lets free sections leave their slot. It matters where teachers are few: see `teacherSlack`. */
  readonly freeSections?: boolean;
  /** How many classes must take their fixed subjects whole, drawn from those that fix any. */
  readonly whole?: number;
  /** By stage 1 (the default); at random in equal classes; or `loose`, where each student draws a class, and some overflow. */
  readonly grouping?: (typeof GROUPINGS)[number];
  /** What a seat of shortfall costs, in moves. Default 5. */
  readonly shortfallWeight?: number;
}

export const generateOptionsSchema = z.strictObject({
  students: RANGES.students,
  seed: RANGES.seed,
  name: z.string().optional(),
  like: z.union([z.string(), z.looseObject({}) as unknown as z.ZodType<Instance>]).optional(),
  mode: z.enum(MODES).optional(),
  popularity: z.enum(["skewed", "uniform"]).optional(),
  classes: RANGES.classes.optional(),
  extraRooms: RANGES.extraRooms.optional(),
  minSize: RANGES.seats.optional(),
  maxSize: RANGES.maxSize.optional(),
  sizes: z.enum(SIZES).optional(),
  teacherSlack: RANGES.teachers.optional(),
  teachers: z.record(z.string(), RANGES.teachers).optional(),
  tiered: z.union([z.string(), z.array(z.string()).readonly()]).optional(),
  tierCount: TIER_COUNT.optional(),
  sectionSlack: RANGES.teachers.optional(),
  required: RANGES.extraRooms.optional(),
  specialRooms: z.record(z.string(), RANGES.extraRooms).optional(),
  grouping: z.enum(GROUPINGS).optional(),
  shortfallWeight: RANGES.shortfallWeight.optional(),
  freeSections: z.boolean().optional(),
  whole: RANGES.extraRooms.optional(),
}) satisfies z.ZodType<GenerateOptions>;

export function usualName({ like, mode = "3+1+2", students, seed }: GenerateOptions): string {
  return `${like ? "like" : mode.replaceAll("+", "")}-${students}-s${seed}`;
}
