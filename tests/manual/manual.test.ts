import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CHINESE_COMMANDS, CHINESE_FLAGS } from "../../cli/help/chinese.js";
import { EXAMPLES } from "../../cli/help/examples.js";
import { declaredBy } from "../../cli/help/explain.js";
import { GROUPS } from "../../cli/help/groups.js";
import { COMMANDS } from "../../cli/run.js";
import { picture } from "../../scripts/picture.js";
import { pages } from "../../scripts/results.js";
import { workspace } from "../helpers/cli.js";

const { run } = workspace();
const PAGES = [".", "docs"].flatMap((folder) =>
  readdirSync(folder).flatMap((name) => (name.endsWith(".md") ? join(folder, name) : [])),
);
const read = (file: string) => readFileSync(file, "utf8");
const flagsOf = async (name: string) => declaredBy((await import(`../../dist/cli/commands/${name}.js`)).default).flags;

test("every link leads to a file, and to a heading in it", () => {
  const anchorsOf = (file: string) =>
    [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].map(([link, file, anchor]) => ({
      link: page + link,
      file: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  const broken = links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)));
  expect([links.length > 100, broken.map(({ link }) => link)]).toEqual([true, []]);
});

test("the figures and the picture are those of the stored runs and the example", () => {
  for (const [file, page] of [...pages(), ["docs/dozen.svg", picture()]]) expect(page).toBe(read(file));
});

test("the tutorials quote their examples as they are", () => {
  expect(read("docs/formulations.md")).toContain(read("examples/cut.mjs").replace(/^\/\/.*\n/, ""));
  expect(read("docs/formulations.md")).toContain(read("examples/cut.yaml"));
  expect(read("docs/studying.md")).toContain(read("examples/hardness.yaml"));
});

test.each(Object.keys(COMMANDS))(
  "each flag of %s is in one group, and its examples and the manual use no other",
  async (name) => {
    const flags = await flagsOf(name);
    const grouped = GROUPS.flatMap(([, , keys]) => keys.split(" "));
    expect(Object.keys(flags).filter((key) => grouped.filter((other) => other === key).length !== 1)).toEqual([]);
    if (name in CHINESE_COMMANDS) expect(Object.keys(flags).filter((key) => !(key in CHINESE_FLAGS))).toEqual([]);
    const known = ["help", ...Object.entries(flags).flatMap(([key, { alias }]) => [key, alias])];
    const typed = [
      ...EXAMPLES[name].map(([line]) => line),
      ...PAGES.flatMap((page) => read(page).match(new RegExp(`zouban ${name} [^\`\\n]*`, "g")) ?? []),
    ];
    expect(
      typed.flatMap((line) => line.match(/(?<= --(no-)?)(?!no-)[a-z-]+/g) ?? []).filter((key) => !known.includes(key)),
    ).toEqual([]);
  },
);

test("the help groups flags, says what they take and gives examples, in Chinese too", () => {
  const { stdout } = run("plan", "--help");
  expect(stdout).toMatch(
    /Input:\n[^]*--from[^]*Rooms and teachers:\n +--classes .*\[number\][^]*Examples:\n +zouban plan /,
  );
  expect(stdout).not.toContain("[string]");
  expect(run("plan", "--help", "--lang", "zh").stdout).toMatch(/教室与教师：\n +--classes +行政班个数.*\[数字\]/);
});
