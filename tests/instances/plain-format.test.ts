import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkPlan } from "../../instances/checker/check.js";
import { plainPlanReader, toPlainInstance } from "../../instances/formats/plain-format.js";
import { workspace } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";

const { path, run, write } = workspace();
const SECTIONS = "0 1 2  3 2 1  -1 -1 -1";
const ROUTES = "0 2 0 0 0  1 1 1 0 0  2 1 0 1 1  3 1 1 1 1  3 1 1 1 1";

test("an instance is integers alone, with its students grouped and its weight a fraction", () => {
  expect(toPlainInstance({ ...SMALL, shortfallWeight: 2.5 }).split("\n")).toEqual([
    ...["1 4 3 4", "5 2", "1 1 1 1"],
    ...["1 2 4 0 -1 -1", "1 2 4 -1 -1 -1", "0 2 4 -1 -1 -1"],
    ...["0 2 0 1 2", "0 1 1 2 3", "1 1 0 1 2", "1 2 1 2 3", ""],
  ]);
});

test("a plan is read with its groups whole or split", () => {
  expect(checkPlan(SMALL, plainPlanReader(SMALL)(`plan ${SECTIONS} ${ROUTES}`, "f"))).toMatchObject({
    valid: true,
    objective: 2,
  });
});

test.each([
  ["0 1 2", "expected 9 subjects and then 5 numbers for each route, found 3 numbers"],
  [`${SECTIONS.replace("3", "4")} ${ROUTES}`, 'number 4: expected a subject from -1 to 3, found "4"'],
  [`${SECTIONS} 0 3 0 0 0`, "number 11: expected a head-count of group 0 from 0 to 2"],
  [`${SECTIONS} 0 2 0 0 1.5`, 'number 14: expected a room from 0 to 2, found "1.5"'],
  [`${SECTIONS} 0 2 0 0 0`, "group 1 has no route for 1 of its 1 students"],
])("%s is refused", (text, message) => expect(() => plainPlanReader(SMALL)(text, "f")).toThrow(`f: ${message}`));

test("export writes the plain instance, and check reads the plain plan", () => {
  expect(run("export", write("small.json", SMALL), "--format", "plain", "--out", "small.txt").code).toBe(0);
  expect(readFileSync(path("small.txt"), "utf8")).toBe(toPlainInstance(SMALL));
  expect(run("check", "small.json", write("plan.txt", `${SECTIONS}\n${ROUTES}\n`)).stdout).toContain("Objective 2");
});
