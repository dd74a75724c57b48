// `npm test` runs a slice of the cross-check, and `npm run crosscheck` the whole. ZOUBAN_FIRST_SEED draws other cases.
import { afterAll, describe, test } from "vitest";
import { range } from "../../support/arrays.js";
import { expectFewMisses } from "./agreement.js";

const IS_WHOLE = process.env.MODE === "crosscheck";
const FIRST_SEED = Number(process.env.ZOUBAN_FIRST_SEED ?? 0);

/** A test for each seed. `check` returns a word for the kind of case that it met, and the words are counted. A slice leaves out the `slow` seeds. */
export function crosscheck(
  name: string,
  extent: { slice: number; whole: number; slow?: number[] },
  check: (seed: number) => Promise<string>,
) {
  const counts = new Map<string, number>();
  const seeds = range(IS_WHOLE ? extent.whole : extent.slice)
    .map((i) => FIRST_SEED + i)
    .filter((seed) => IS_WHOLE || !extent.slow?.includes(seed));
  describe(name, () => {
    test.each(seeds)("seed %i", { timeout: 1_800_000 }, async (seed) => {
      const kind = await check(seed);
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
    });
    afterAll(() => {
      const findings = [...[...counts].map(([kind, count]) => `${count} ${kind}`), ...expectFewMisses()];
      if (IS_WHOLE) process.stdout.write(`${name}: ${findings.join("; ")}\n`);
    });
  });
}
