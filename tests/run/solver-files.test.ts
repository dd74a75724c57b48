import { relative } from "node:path";
import { expect, test } from "vitest";
import { declaredFiles, filesReachedFrom } from "../../run/entrants/solver-files.js";
import { workspace } from "../helpers/cli.js";

const { folder, write } = workspace();
for (const name of [
  "helper.js",
  "lib/index.js",
  "lib/deep.sh",
  "weights.csv",
  "calls.txt",
  "run.log",
  "core.py",
  "typed.ts",
])
  write(name, "");
write("algo.sh", '#!/bin/sh\necho run >> "$HERE/calls.txt"\npython3 "$HERE/search.py"');
write("search.py", 'import core\nopen("calls.txt", "a")');
const names = (files: string[]) => files.map((file) => relative(folder, file).replaceAll("\\", "/"));

test.each([
  ['require("./helper")', ["helper.js"]],
  ['require("./lib")', ["lib/index.js"]],
  ['import "./typed.js"', ["typed.ts"]],
  ['run(join(import.meta.dirname, "algo.sh"))', ["algo.sh", "search.py", "core.py"]],
  ['run(join(__dirname, "lib", "deep.sh"))', ["lib/index.js", "lib/deep.sh"]],
  ["run(`sh ${import.meta.dirname}/lib/deep.sh --fast`)", ["lib/deep.sh"]],
  ['read(new URL("weights.csv", import.meta.url))', ["weights.csv"]],
  ['appendFileSync(join(here, "calls.txt"), read("weights.csv")); tell("run.log")', ["weights.csv"]],
  ['const CALLS = new URL("calls.txt", import.meta.url); appendFileSync(CALLS, "x")', []],
])("%s depends on %j", (source, expected) => {
  expect(names(filesReachedFrom([write("main.mjs", source)])).slice(1)).toEqual(expected);
});

test("declared files take in whole folders, and end the guessing about data", () => {
  const main = write("main.mjs", 'import "./helper.js"; read("weights.csv")');
  expect(names(filesReachedFrom([main, ...declaredFiles(main, ["lib"])], true))).toEqual([
    "main.mjs",
    "lib/deep.sh",
    "lib/index.js",
    "helper.js",
  ]);
  expect(() => declaredFiles(main, ["absent"])).toThrow('files: there is no "absent"');
});
