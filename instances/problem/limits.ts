import { z } from "zod";

/** The largest input that we accept. Anything past these is refused before work starts. */
export const LIMITS = {
  students: 50_000,
  rooms: 1_200,
  subjects: 12,
  /** Solvers hold a set of courses in the bits of one integer. */
  courses: 30,
  seats: 100_000,
  teachers: 100_000,
  shortfallWeight: 10_000,
} as const;

export function whole(least: number, most: number): z.ZodNumber {
  const error = `expected a whole number from ${least} to ${most}`;
  return z.number({ error }).int({ error, abort: true }).min(least, { error }).max(most, { error });
}

const weightError = `expected a number from 0 to ${LIMITS.shortfallWeight}`;

/** The ranges of an instance's figures, wherever they are given: in a file, as a flag or through the library. */
export const RANGES = {
  seed: whole(0, 2 ** 48),
  students: whole(1, LIMITS.students),
  classes: whole(1, LIMITS.rooms),
  extraRooms: whole(0, LIMITS.rooms),
  seats: whole(0, LIMITS.seats),
  maxSize: whole(1, LIMITS.seats),
  teachers: whole(0, LIMITS.teachers),
  shortfallWeight: z.number({ error: weightError }).min(0, weightError).max(LIMITS.shortfallWeight, weightError),
};
