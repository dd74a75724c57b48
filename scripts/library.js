// Draws by its rule the families that a suite of the library lacks, after `npm run build`: node scripts/library.js SUITE
import { existsSync } from "node:fs";
import { improve } from "../dist/bench/records/improve.js";
import { PROBLEMS } from "../dist/instances/checker/problems.js";
import {
  HARD_FAMILIES,
  hardOptions,
  openOptions,
  TIERED_FAMILIES,
  tieredOptions,
  wideOptions,
} from "../dist/instances/generator/wide.js";
import { entryFor, instanceOf } from "../dist/instances/library/entry.js";
import { entriesOf, suiteFile, writeSuite } from "../dist/instances/library/library.js";
import { withWorkers } from "../dist/run/harness/workers.js";
import { solverOf } from "../dist/run/solve.js";
import { generate } from "../dist/solvers/random-instance.js";
import { VERSION } from "../dist/support/package.js";

const SCREENING_SECONDS = 2;
const JOINT_OF_A_FAMILY = 3;
const PREFIXES = { hard: "h", tuning: "t", tiered: "f", open: "o" };
const RULES = {
  hard: Object.keys(HARD_FAMILIES).map((family) => ({
    count: 5,
    draw: (seed) => [family, hardOptions(family, seed)],
    keeps: "feasible",
  })),
  tiered: Object.keys(TIERED_FAMILIES).map((family) => ({
    count: 4,
    draw: (seed) => [family, tieredOptions(family, seed)],
  })),
  open: [{ count: 6, draw: (seed) => ["many-courses", openOptions(seed)], keepsAll: true }],
  tuning: [{ count: 40, draw: (seed) => [familyOf(wideOptions(seed)), wideOptions(seed)] }],
};

function familyOf({ sizes, required, teacherSlack }) {
  if (sizes) return sizes === "narrow" ? "narrow-sizes" : "uneven-rooms";
  return required ? "required-subjects" : teacherSlack === 0 ? "scarce-teachers" : "usual";
}

function screened(problem, instance, family, generator, result) {
  const entry = { ...entryFor(instance, { name: instance.name, problem, family }), generator };
  const solver = `exact, seed 1, ${SCREENING_SECONDS} s, zouban ${VERSION}`;
  return improve([entry], [{ ...result, instance, solver, method: "exact" }]).entries[0];
}

function save(suite, entries) {
  writeSuite(suiteFile(suite), { version: 2, entries });
}

async function draw(suite, workers) {
  const solve = await solverOf("teaching", { timeLimit: SCREENING_SECONDS }, workers);
  const entries = existsSync(suiteFile(suite)) ? [...entriesOf(suite)] : [];
  for (const { count, draw, keeps, keepsAll } of RULES[suite].slice(entries.length / RULES[suite][0].count))
    for (let seed = 1, kept = 0; kept < count; seed++) {
      const [family, options] = draw(seed);
      const name = `${PREFIXES[suite]}${String(entries.length + 1).padStart(2, "0")}-${options.students}-${options.mode.replaceAll("+", "")}`;
      const instance = await generate({ ...options, name });
      const result = await solve(instance);
      console.log(family, seed, result.status, result.objective, result.bound);
      if (!keepsAll && (!result.plan || result.status !== (keeps ?? result.status))) continue;
      entries.push(screened("teaching", instance, family, options, result));
      kept++;
    }
  save(suite, entries);
}

/** The students and rooms of the paper suite, and of the first hard ones with unlike rooms or required subjects. */
async function drawJoint(workers) {
  const solve = await solverOf("joint", { timeLimit: SCREENING_SECONDS }, workers);
  const wide = ["uneven-rooms", "required-subjects"].flatMap((wanted) =>
    entriesOf("hard")
      .filter(({ family }) => family === wanted)
      .slice(0, JOINT_OF_A_FAMILY),
  );
  const entries = [];
  for (const source of [...entriesOf("paper"), ...wide]) {
    const name = `j${String(entries.length + 1).padStart(2, "0")}-${source.name.replace(/^[ph]\d+-/, "")}`;
    const instance = PROBLEMS.joint.pose({ ...instanceOf(source), name });
    entries.push(screened("joint", instance, source.family, source.generator, await solve(instance)));
  }
  save("joint", entries);
}

const suite = process.argv[2];
if (Object.hasOwn(RULES, suite)) await withWorkers((workers) => draw(suite, workers));
else if (suite === "joint") await withWorkers(drawJoint);
else throw new Error("expected hard, tuning, tiered, open or joint");
