import { readFileSync } from "node:fs";
import { read, utils } from "@e965/xlsx";
import { expect, test } from "vitest";
import type { Instance } from "../../instances/problem/instance.js";
import { balanced } from "../../schools/planning/balance.js";
import { parseRoster } from "../../schools/reading/rosters/read-roster.js";
import type { Traits } from "../../schools/reading/rosters/traits.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { pick, randomInt, seededRandom } from "../../support/random.js";
import { workspace } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";

const { path, write, run } = workspace();
const mean = (values: number[]) => sum(values) / values.length;

/** The furthest that a class's share of a combination lies from its due: in boys, and in points. */
function worstOf({ students }: Instance, traits: readonly Traits[]) {
  const offs = [...groupBy(students.keys(), (i) => students[i].subjects.join()).values()].flatMap((all) =>
    [...groupBy(all, (i) => students[i].class).values()].map((own) => {
      const offOf = (trait: keyof Traits) =>
        Math.abs(mean(own.map((i) => traits[i][trait]!)) - mean(all.map((i) => traits[i][trait]!)));
      return [own.length * offOf("sex"), own.length < 3 ? 0 : offOf("score")];
    }),
  );
  return [0, 1].map((at) => Math.max(...offs.map((off) => off[at])));
}

test.each(range(40))("shares keep their sizes, and lie within a boy and two points, seed %i", (seed) => {
  const random = seededRandom("balance", seed);
  const sizes = [20, ...range(1 + randomInt(random, 9)).map(() => pick(random, [1, 2, 3, 8, 25, 50]))];
  const students = sizes.flatMap((size, c) =>
    range(size).map((i) => ({ id: `${c}-${i}`, class: `C${c}`, subjects: SMALL.students[0].subjects })),
  );
  const boys = pick(random, [0, 0.1, 0.5, 0.9]);
  const traits = students
    .map(() => ({ sex: Number(random() < boys), score: Math.round(350 + 120 * (random() + random() + random())) }))
    .sort((a, b) => (seed % 2 ? b.sex - a.sex : 0) || b.score - a.score);
  const result = balanced({ ...SMALL, students }, traits);
  expect(sizes.map((_, c) => result.students.filter((one) => one.class === `C${c}`).length)).toEqual(sizes);
  const [sex, score] = worstOf(result, traits);
  expect(sex).toBeLessThanOrEqual(1);
  expect(score).toBeLessThanOrEqual(2);
});

test("plan balances new classes at no cost, and shows it", () => {
  const traits = range(160).map((i) => ({ sex: Number(i < 70), score: 700 - 2 * i }));
  const rows = traits.map(
    ({ sex, score }, i) => `${1001 + i},${sex ? "男" : "女"},${score},${i % 2 ? "物化生" : "政史地"}`,
  );
  write("sorted.csv", ["学号,性别,总分,选科", ...rows].join("\n"));
  const plan = (...flags: string[]) =>
    run("plan", "sorted.csv", "--out", "out", "--classes", "4", "--json", ...flags).json();
  const [cut, even] = [plan("--balance", "none"), plan()];
  expect(worstOf(cut.instance, traits).every((off) => off > 10)).toBe(true);
  expect([even.objective, worstOf(even.instance, traits).every((off) => off <= 1)]).toEqual([cut.objective, true]);
  expect(readFileSync(path("out", "instance.json"), "utf8")).not.toMatch(/sex|score/);
  const shown = utils.sheet_to_json<unknown[]>(read(readFileSync(path("out", "plan.xlsx"))).Sheets.Balance, {
    header: 1,
  });
  // Each combination has 35 boys, for two classes.
  expect(shown.slice(2, 6).map((row) => [row[2], row[4]])).toEqual(Array(4).fill([40, 17.5]));
});

test("balancing is refused where it cannot be done", () => {
  write("own.csv", "学号,班级,性别,选科\n1,1班,男,物化生\n2,2班,女,物化生");
  for (const [flags, cause] of [
    [["--balance", "sex"], "--regroup"],
    [["--balance", "score", "--regroup"], "--score-column"],
    [["--balance", "height"], "sex, score or none"],
  ] as const)
    expect(run("plan", "own.csv", "--out", "no", ...flags)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
});

test.each([
  ["Gender,Total score", "F,512.5", { sex: 0, score: 512.5 }, /sex: "Gender"; score: "Total score"/],
  ["性 别,入学成绩（分）", "男生,６１２", { sex: 1, score: 612 }, /score: "入学成绩/],
  ["性别,总分", "2,A", { sex: 0 }, /"总分" is headed as the score, but holds "A"/],
  ["期中总分,期末总分", "500,510", {}, /could both be the score; choose one with --score-column/],
  ["家长性别,总分排名", "男,3", {}, /ignored: "家长性别", "总分排名"/],
])("the columns %s with %s", async (headings, cells, traits, note) => {
  const roster = await parseRoster(Buffer.from(`学号,选科,${headings}\n7,物化生,${cells}`), "a.csv", {
    balance: "any",
  });
  expect([roster.traits, roster.notes.join()]).toEqual([[traits], expect.stringMatching(note)]);
});
