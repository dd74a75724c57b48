import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkPlan } from "../../instances/checker/check.js";
import { parseInstance } from "../../instances/formats/instance-format.js";
import { parsePlan } from "../../instances/formats/plan-format.js";
import { schemas } from "../../scripts/schemas.js";
import { InputError } from "../../support/errors.js";
import { formatJson, parseJson } from "../../support/json.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const text = formatJson({ ...SMALL, name: "高二" });

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
])("reads JSON in %s", (_, bytes) => expect(parseJson(bytes, "f")).toEqual({ ...SMALL, name: "高二" }));

test("places a syntax error", () => {
  expect(() => parseJson(Buffer.from('{\n"a": 1\n"b": 2}'), "f.json")).toThrow(
    "f.json: malformed JSON at line 3, column 1: comma expected",
  );
});

test.each([
  [(i) => (i.students[1].subjects[0] = "music"), 'students[1] ("S2"): unknown subject "music"'],
  [(i) => (i.students[1].class = "Z"), 'unknown class "Z"'],
  [(i) => (i.students[1].class = "X"), '"X" is an extra room'],
  [(i) => (i.students[1].id = "S1"), 'the id "S1" repeats'],
  [(i) => i.students[1].subjects.pop(), '("S2").subjects: expected exactly three subjects, found 2'],
  [(i) => (i.students[1].subjects[0] = "biology"), '"biology" is listed twice'],
  [(i) => (i.rooms[1].min = 9), '("B"): min 9 is above max 4'],
  [(i) => (i.rooms[1].max = 2.5), '("B").max: expected a whole number'],
  [(i) => delete i.subjects[0].teachers, '("physics").teachers: missing'],
  [(i) => (i.version = 5), "version 5 is newer"],
  [(i) => (i.students = Array(50_001).fill(null)), "past the limit of 50000"],
])("names the culprit: %#", (change, message) => {
  const instance = structuredClone(SMALL);
  change(instance);
  expect(() => parseInstance(instance, "f.json")).toThrow(message);
});

test("keeps fields that it does not know", () => {
  expect(parseInstance({ ...SMALL, source: "survey" }, "f")).toHaveProperty("source", "survey");
});

/** The value with one node, chosen by a path of numbers, replaced. */
function mutated(value, path: number[], replacement) {
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (path.length === 0 || keys.length === 0) return replacement;
  const key = keys[path[0] % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: mutated(value[key], path.slice(1), replacement),
  });
}

function resultOrRefusal(read: () => unknown) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^f/);
  }
}

test("any damaged instance or plan gives a result or a refusal", () => {
  const damage = fc.tuple(
    fc.array(fc.nat(), { maxLength: 4 }),
    fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant(undefined)),
  );
  fc.assert(
    fc.property(damage, ([path, junk]) =>
      resultOrRefusal(() => checkPlan(parseInstance(mutated(SMALL, path, junk), "f"), SMALL_PLAN)),
    ),
    { seed: 1, numRuns: 3000 },
  );
  fc.assert(
    fc.property(damage, ([path, junk]) =>
      resultOrRefusal(() => checkPlan(SMALL, parsePlan(mutated(SMALL_PLAN, path, junk), "f"))),
    ),
    { seed: 2, numRuns: 3000 },
  );
  fc.assert(
    fc.property(fc.nat(text.length), fc.uint8Array({ maxLength: 6 }), fc.nat(40), (at, junk, cut) => {
      const bytes = Buffer.from(text);
      resultOrRefusal(() =>
        parseInstance(parseJson(Buffer.concat([bytes.subarray(0, at), junk, bytes.subarray(at + cut)]), "f"), "f"),
      );
    }),
    { seed: 3, numRuns: 2000 },
  );
});

test("the published JSON Schemas are current", async () => {
  for (const [file, schema] of await schemas())
    expect(JSON.parse(readFileSync(`schemas/${file}`, "utf8")), file).toEqual(schema);
});
