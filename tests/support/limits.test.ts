// Input past a stated limit is refused, in a heap that could not have held it.
import { expect, test } from "vitest";
import { readSchoolSettings } from "../../schools/formats/settings.js";
import { parseRoster } from "../../schools/reading/rosters/read-roster.js";
import { parseJson } from "../../support/json.js";
import { workspace } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";

const { runAlone, write } = workspace();
const inSmallHeap = (...args: string[]) => runAlone({ NODE_OPTIONS: "--max-old-space-size=512" }, ...args);
const entries = (count: number, entry: (i: number) => string) => Array.from({ length: count }, (_, i) => entry(i));

test("a plan of malformed entries gives its first faults", () => {
  const assignments = entries(90_000, (i) => `"S${i}":[${"0,".repeat(30)}0]`);
  const plan = write("plan.json", `{"version":1,"offerings":{},"assignments":{${assignments}}}`);
  const { stdout, stderr } = inSmallHeap("check", write("small.json", SMALL), plan);
  expect(stdout + stderr).toMatch(/more faults than the limit of 1000; the first are:\n.*assignments\.S0/);
  expect((stdout + stderr).length).toBeLessThan(5000);
});

test("a row of commas is refused for its columns", () => {
  expect(inSmallHeap("import", write("wide.csv", `学号,选科\n1,物化生${",".repeat(60e6)}`))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/wide\.csv: line 2: more columns than the limit of 1024/),
  });
});

test("a table may have a thousand columns, and none of them is dropped", async () => {
  const table = (width: number) => Buffer.from(`学号${",".repeat(width - 1)}选科\n1${",".repeat(width - 1)}物化生\n`);
  expect((await parseRoster(table(1024), "f")).students).toHaveLength(1);
  await expect(parseRoster(table(1025), "f")).rejects.toThrow();
});

test.each([
  [`{"kept":${"[".repeat(20_000)}${"]".repeat(20_000)}}`, "nested more deeply than the limit of 200"],
  [`${'{"a":'.repeat(201)}1${"}".repeat(201)}`, "nested more deeply than the limit of 200"],
  [`{${entries(100_001, (i) => `"${i}":1`)}}`, "more keys than the limit of 100000"],
  [`[${"0,".repeat(4e6)}0]`, "more values than the limit of 4000000"],
])("JSON %# is refused", (text, message) => expect(() => parseJson(Buffer.from(text), "f")).toThrow(message));

test("brackets in a text are no nesting", () => {
  const name = `\\"${"[{:,".repeat(500)}`;
  expect(parseJson(Buffer.from(JSON.stringify({ name })), "f")).toEqual({ name });
});

test.each([
  [`required:\n${entries(40_000, (i) => `  c${i}: []\n`).join("")}`, "more keys than the limit of 5000"],
  [`week: ${"[".repeat(20_000)}`, "nested more deeply than the limit of 200"],
  [`${"- ".repeat(20_000)}1`, "nested more deeply than the limit of 200"],
  [`a: [${"1,".repeat(200_000)}]`, "more words and marks than the limit of 100000"],
])("YAML %# is refused", (text, message) => expect(() => readSchoolSettings(write("f.yaml", text))).toThrow(message));

test.each(["\r", "\r\n", "\u2028"])("YAML with lines that end in %j is read, after a comment too", (end) => {
  const text = ["# ours", "extraRooms: 1", "required:", "  01: [物理]", ""].join(end);
  expect(readSchoolSettings(write("f.yaml", text))).toEqual({ extraRooms: 1, required: { "01": ["物理"] } });
});
