// Whatever is done to a file, its parser ends in a result or an InputError. ZOUBAN_FUZZ=N tries N times as many files.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PROBLEMS } from "../instances/checker/problems.js";
import { parseInstance } from "../instances/formats/instance-format.js";
import { plainPlanReader, toPlainPlan } from "../instances/formats/plain-format.js";
import { parsePlan } from "../instances/formats/plan-format.js";
import { expandGrids, labelOf, splitList } from "../run/entrants/grid.js";
import { manifestSchema } from "../run/entrants/manifest.js";
import { ProgramOutput } from "../run/harness/program-output.js";
import { readSchoolSettings } from "../schools/formats/settings.js";
import { equipRoster } from "../schools/reading/equip.js";
import { parseRooms } from "../schools/reading/rooms/read-rooms.js";
import { parseRoster } from "../schools/reading/rosters/read-roster.js";
import { parseStaff } from "../schools/reading/staff/read-staff.js";
import { OwnClasses } from "../schools/reading/tables/class-lists.js";
import { Voice } from "../schools/reading/tables/voice.js";
import { InputError } from "../support/errors.js";
import { parseJson } from "../support/json.js";
import { pick, type Random, randomInt, seededRandom } from "../support/random.js";
import { readYaml } from "../support/yaml.js";
import { workspace } from "./helpers/cli.js";
import { SMALL, SMALL_PLAN, TIERED } from "./helpers/instances.js";

const { write } = workspace();
const TRIALS = 300 * Number(process.env.ZOUBAN_FUZZ ?? 1);
const WORDS = [
  ...["constructor", "__proto__", "toString", "null", "true", "NaN", "-1", "0", "1e999", "99999999999", "0.5", "007"],
  ...[
    "[]",
    "{}",
    "&a",
    "*a",
    "<<",
    "!!set",
    "!!binary",
    "---",
    "1-99999999",
    "物理A",
    "合计",
    "班级",
    "人数",
    "√",
    "②",
  ],
  ...`"'[]{}(),，、:：=#|;\\/*+?^$ \t\r\n\0\ufeff\ud800\u2028`,
  "",
];

/** Replaces, repeats, drops or moves a few words or lines. */
function mutated(text: string, random: Random): Buffer {
  for (let changes = 1 + randomInt(random, 3); changes > 0; changes--) {
    const parts = text.split(random() < 0.2 ? /(?<=\n)/ : /([^\p{L}\d])/u).filter(Boolean);
    const [at, from] = [0, 0].map(() => randomInt(random, parts.length));
    const choices = [[pick(random, WORDS)], [pick(random, WORDS)], [parts[from]], []];
    parts.splice(at, randomInt(random, 2), ...pick(random, choices));
    text = parts.join("");
  }
  const bytes = Buffer.from(text, random() < 0.05 ? "utf16le" : "utf8");
  return random() < 0.05 ? bytes.subarray(0, randomInt(random, bytes.length)) : bytes;
}

const example = (name: string, lines = Infinity) =>
  readFileSync(`examples/${name}`, "utf8").split("\n").slice(0, lines).join("\n");
const PLAIN = `plan ${toPlainPlan(SMALL, SMALL_PLAN)}`;
const ROSTER = example("roster.csv", 9);
const judge = (plan: unknown) => PROBLEMS.teaching.check(SMALL, parsePlan(plan, "f"));
const equip = async (bytes: Buffer, settings = {}) =>
  equipRoster("f", (await parseRoster(bytes, "f")).students, settings, false);

const SCHOOL = { subjects: ["physics", "chemistry"], classes: new OwnClasses([1, 2, 3, 4].map((i) => `高二(${i})班`)) };

const PARSERS: Record<string, [samples: string[], parse: (bytes: Buffer) => unknown]> = {
  instances: [[SMALL, TIERED].map((one) => JSON.stringify(one)), (bytes) => parseInstance(parseJson(bytes, "f"), "f")],
  plans: [[JSON.stringify(SMALL_PLAN)], (bytes) => judge(parseJson(bytes, "f"))],
  "the plain format": [[PLAIN], (bytes) => judge(plainPlanReader(SMALL)(String(bytes), "f"))],
  "a program's output": [
    [
      `log\n${JSON.stringify({ plan: SMALL_PLAN, bound: 1 })}\n{"infeasible": false}\n`,
      `${PLAIN}\nbound 2\ninfeasible`,
    ],
    (bytes) => {
      const usage = { cpuSeconds: 0, wallSeconds: 0, peakMemoryMb: 0 };
      const output = new ProgramOutput(SMALL, "plain", (heard) => heard.type === "incumbent" && judge(heard.solution));
      for (const chunk of [bytes.subarray(0, 20), bytes.subarray(20)]) output.hear("stdout", chunk, usage);
      output.finish(usage);
    },
  ],
  "solver grids": [
    [`vns[effort=[0.5,1],without=[none,swap+chain]],./mine[note="a,b",rate='[1]']`],
    (bytes) => expandGrids(splitList(String(bytes))).map(({ solver, parameters }) => labelOf(solver, parameters)),
  ],
  manifests: [[example("anneal/solver.yaml")], (bytes) => readYaml(write("solver.yaml", bytes), manifestSchema)],
  settings: [
    [example("school.yaml")],
    (bytes) => equip(Buffer.from(ROSTER), readSchoolSettings(write("school.yaml", bytes))),
  ],
  rosters: [
    [
      ROSTER,
      "班级,组合,人数\n1,物化生,20\n1,政史地,20\n2,物A化生,21\n合计,,61\n",
      "学号\t姓名\t物理\t化学\t生物\t历史\n1\t甲\t√\t√\t√\t\n2\t乙\t\t1\t1\t1\n",
      "班级,物化生,政史地\n1班,20,3\n2班,,19\n",
      "id,subject\n1,physics\n1,history\n1,biology\n",
    ],
    equip,
  ],
  "staff lists": [
    [example("staff.csv", 7), "班级,班主任,语文,物理\n1班,王芳,王芳,张敏(4)\n2班,张敏,〃,张敏/李强\n"],
    (bytes) => parseStaff({ bytes }, SCHOOL, new Voice("f")),
  ],
  "lists of rooms": [[example("rooms.csv", 8)], (bytes) => parseRooms({ bytes }, SCHOOL, new Voice("f"))],
};

test.each(Object.keys(PARSERS))("%s", { timeout: 0 }, async (name) => {
  const [samples, parse] = PARSERS[name];
  const random = seededRandom("fuzz", name);
  const endings = new Set<string>();
  for (let trial = 0; trial < TRIALS; trial++) {
    const bytes = mutated(pick(random, samples), random);
    try {
      await parse(bytes);
      endings.add("read");
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`on ${JSON.stringify(String(bytes))}`, { cause: error });
      endings.add("refused");
    }
  }
  // Samples that were never read would have tried nothing but the first check.
  expect([...endings].sort()).toEqual(["read", "refused"]);
});
