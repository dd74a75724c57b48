// How much of a file we take. Each limit is far above what users bring, and low enough for a heap of 512 MB.
export const INPUT_LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** Of lists and objects within each other. */
  nesting: 200,
  /** In one object. */
  jsonKeys: 100_000,
  /** In a JSON text, or in a plan of plain integers. */
  values: 4_000_000,
  /** Files that people write by hand. Every word and every mark of punctuation is a token. */
  yamlBytes: 2 ** 20,
  yamlKeys: 5_000,
  yamlTokens: 100_000,
  /** Reading stops once it has found more than this many. */
  faults: 1_000,
} as const;

export const TOO_DEEP = `lists and objects are nested more deeply than the limit of ${INPUT_LIMITS.nesting}`;
