/** The largest input that we accept. Anything past these is refused before work starts. */
export const LIMITS = {
  students: 50_000,
  rooms: 1_200,
  subjects: 12,
  seats: 100_000,
  teachers: 100_000,
  shortfallWeight: 10_000,
  fileBytes: 64 * 2 ** 20,
} as const;
