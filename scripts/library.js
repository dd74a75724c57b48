// Keeps the library, after `npm run build`:
//   node scripts/library.js draw SUITE   draws by its rule the families that a suite still lacks
//   node scripts/library.js record FOLDER...   takes better plans, better bounds and confirmations from experiments
import { seriesOf } from "../dist/bench/experiment/series.js";
import { Store } from "../dist/bench/experiment/store.js";
import { errorsIn } from "../dist/bench/experiment/summary.js";
import { withWorkers } from "../dist/bench/run/workers.js";
import { solverOf } from "../dist/bench/solve.js";
import { PROBLEMS } from "../dist/instances/checker/problems.js";
import { toPlainPlan } from "../dist/instances/formats/plain-format.js";
import {
  HARD_FAMILIES,
  hardOptions,
  TIERED_FAMILIES,
  tieredOptions,
  wideOptions,
} from "../dist/instances/generator/wide.js";
import { contentOf, faultsOf, instanceOf, pack } from "../dist/instances/library/entry.js";
import { entriesOf, presentSuites, suiteFile } from "../dist/instances/library/library.js";
import { writeWhole } from "../dist/instances/support/files.js";
import { formatJson } from "../dist/instances/support/json.js";
import { VERSION } from "../dist/instances/support/package.js";
import { generate } from "../dist/solvers/random-instance.js";

const SCREENING_SECONDS = 2;
const JOINT_OF_A_FAMILY = 3;
const PREFIXES = { hard: "h", tuning: "t", tiered: "f" };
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
  tuning: [{ count: 40, draw: (seed) => [familyOf(wideOptions(seed)), wideOptions(seed)] }],
};

function familyOf({ sizes, required, teacherSlack }) {
  if (sizes) return sizes === "narrow" ? "narrow-sizes" : "uneven-rooms";
  return required ? "required-subjects" : teacherSlack === 0 ? "scarce-teachers" : "usual";
}

function entryFor(problem, instance, family, generator, { status, objective, bound, plan }) {
  const by = `exact, ${SCREENING_SECONDS} s, zouban ${VERSION}`;
  const values = { status, best: objective, bound: bound ?? 0, planBy: by, boundBy: by, confirmedBy: [] };
  const stored = { content: contentOf(instance), instance: pack(instance), plan: toPlainPlan(instance, plan) };
  return { name: instance.name, problem, family, ...values, generator, ...stored };
}

function save(suite, entries) {
  const faults = entries.flatMap(faultsOf);
  if (faults.length > 0) throw new Error(faults.join("\n"));
  writeWhole(suiteFile(suite), formatJson({ version: 1, entries }));
}

async function draw(suite, workers) {
  const solve = await solverOf("teaching", { timeLimit: SCREENING_SECONDS }, workers);
  const entries = [...entriesOf(suite)];
  for (const { count, draw, keeps } of RULES[suite].slice(entries.length / RULES[suite][0].count))
    for (let seed = 1, kept = 0; kept < count; seed++) {
      const [family, options] = draw(seed);
      const name = `${PREFIXES[suite]}${String(entries.length + 1).padStart(2, "0")}-${options.students}-${options.mode.replaceAll("+", "")}`;
      const instance = await generate({ ...options, name });
      const result = await solve(instance);
      console.log(family, seed, result.status, result.objective, result.bound);
      if (!result.plan || result.status !== (keeps ?? result.status)) continue;
      entries.push(entryFor("teaching", instance, family, options, result));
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
    entries.push(entryFor("joint", instance, source.family, source.generator, await solve(instance)));
  }
  save("joint", entries);
}

function record(folder) {
  const results = new Store(folder, console.error).load();
  const series = seriesOf(results);
  if (errorsIn(series).length > 0) throw new Error(errorsIn(series).join("\n"));
  for (const { library: entry, solver, records } of series.filter(
    (one) => one.library && one.solver.stage === one.library.problem,
  ))
    for (const { objective, bound, status, plan, instanceHash, timeLimit, provenance } of records) {
      const by = `${solver.name}, ${timeLimit} s, zouban ${provenance.zouban}`;
      if (plan && objective < entry.best)
        Object.assign(entry, {
          best: objective,
          planBy: by,
          plan: toPlainPlan(results.instances.get(instanceHash), plan),
        });
      // Only our own solvers' proofs count, and the later of two equal bounds shows the longer try.
      if (solver.source !== null) continue;
      if (bound > entry.bound || (bound === entry.bound && bound < entry.best))
        Object.assign(entry, { bound, boundBy: by });
      entry.status = entry.bound >= entry.best ? "optimal" : "feasible";
      if (status === "optimal" && !entry.boundBy.startsWith(solver.column.solver))
        entry.confirmedBy = [...new Set([...entry.confirmedBy, solver.name])];
    }
  for (const suite of presentSuites()) save(suite, entriesOf(suite));
}

const [action, ...rest] = process.argv.slice(2);
if (action === "draw" && Object.hasOwn(RULES, rest[0])) await withWorkers((workers) => draw(rest[0], workers));
else if (action === "draw" && rest[0] === "joint") await withWorkers(drawJoint);
else if (action === "record") rest.forEach(record);
else throw new Error("expected draw with hard, tuning, tiered or joint, or record FOLDER...");
