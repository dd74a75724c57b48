// Plants faults in a copy of the build, one at a time, and fails unless the tests notice each. After `npm run build`:
//   node scripts/plant-faults.js [PART_OF_A_NAME...]
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const PROOFS = ["crosscheck/tiny", "crosscheck/larger", "exact/exact", "exact/patterns", "instances/special-rooms"];
/** What is wrong; the file, with the text to replace and its replacement; and the tests to try. */
const FAULTS = [
  ["a search returns nothing", "solvers/teaching/searches", "solution: best &&", "solution: null &&", ["heuristics"]],
  ["vns gives up early", "heuristics/vns/vns", "BREADTH = 1500", "BREADTH = 15", ["heuristics/searches"]],
  ["--without is ignored", "heuristics/vns/neighbourhoods", "without.includes(name)", "false", ["heuristics/searches"]],
  ["exact proves nothing", "exact/proof/proof", "if (!incumbent.admits(floor))", "if (incumbent.best)", PROOFS],
  ["a menu's bound is too high", "core/bounds/menus", "claimed[k] + needed *", "claimed[k] + (needed + 1) *", PROOFS],
  ["a class may outgrow its room", "core/cell-cost", "Math.min(homeTakers, max)", "homeTakers", PROOFS],
  ["special rooms are pooled", "core/rooms", "...nobody }", "...nobody, forbidden: 0, teachable: [] }", PROOFS],
  ["tiers share no teachers", "core/staffing", "this.shared[course + 1] !== NO_LIMIT", "false", ["tiers", ...PROOFS]],
  ["patterns are priced too high", "exact/patterns/pricing", "(0, 1 + deficit", "(0, 0.9 + deficit", PROOFS],
  [
    "too many line-ups are dropped",
    "exact/patterns/relaxation",
    "lowest <= slack",
    "lowest <= slack / 2",
    ["patterns"],
  ],
  [
    "the simplex stops short",
    "exact/simplex/primal-steps",
    "LEAST_GAIN = 1e-7",
    "LEAST_GAIN = 0.5",
    ["exact/patterns"],
  ],
  ["guests enter a free section", "models/teaching/whole", "room.max - size", "0", ["crosscheck/whole"]],
  ["the relaxation keeps its teachers", "instances/problem/whole", "instance.rooms.length)", "0)", ["whole"]],
  ["Hall asks too much", "core/bounds/slot-sets", "SPAN_OF[set] === 1", "SPAN_OF[set] <= 2", ["by-course"]],
  [
    "students are forced too far",
    "core/bounds/forcing",
    "b + c - all + n[at + 1],",
    "b + c - all + n[at + 3],",
    ["slots"],
  ],
  ["unlike slots are exchanged", "exact/slots/slot-search", "2 * node.orbits[slot] +", "", ["slots", ...PROOFS]],
  [
    "an extra room must be full",
    "exact/slots/relaxation",
    "isExact[row] ? -Infinity : 0",
    "-Infinity",
    ["slots", ...PROOFS],
  ],
  [
    "the sketch is too dear",
    "heuristics/vns/sketch",
    "away -= stayers;",
    "away -= stayers - 1;",
    ["heuristics/searches"],
  ],
  ["a certificate's bound is too high", "instances/certificate/bound", "-income * min, ", "", ["certificates"]],
  [
    "a certificate's slots stay alike",
    "instances/certificate/case",
    "t === slot ? -1 : kind",
    "kind",
    ["certificates"],
  ],
  [
    "a course's rooms cost too much",
    "instances/certificate/by-course",
    "seats >= demand",
    "seats > demand",
    ["certificates"],
  ],
  ["any price counts", "exact/branching/dual-bound", "|| relations[row] ===", "|| 0 ===", ["branch-and-bound"]],
  ["a joint bound is too high", "heuristics/joint/class-evaluator", " - layout.away", "", ["heuristics/joint"]],
  [
    "joint neighbours break rules",
    "heuristics/joint/neighbourhoods",
    "!layout.changesAreLegal()",
    "false",
    ["heuristics/joint"],
  ],
];

const copy = mkdtempSync(join(tmpdir(), "zouban-faults-"));
try {
  cpSync(".", copy, { recursive: true, filter: (path) => !/^(node_modules|results|\.git|\.venv)$/.test(path) });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  for (const [fault, name, right, wrong, tests] of FAULTS) {
    if (process.argv.length > 2 && !process.argv.slice(2).some((part) => fault.includes(part))) continue;
    const file = join(copy, "dist", `${name}.js`);
    const text = readFileSync(file, "utf8");
    if (!text.includes(right)) throw new Error(`${name}.js no longer has "${right}"`);
    writeFileSync(file, text.replaceAll(right, wrong));
    const vitest = ["node_modules/vitest/vitest.mjs", "run", "--bail", "1", "--reporter", "json", ...tests];
    const { stdout } = spawnSync(process.execPath, vitest, { cwd: copy, encoding: "utf8", maxBuffer: Infinity });
    writeFileSync(file, text);
    const results = JSON.parse(stdout).testResults.flatMap(({ assertionResults }) => assertionResults);
    const test = results.find(({ status }) => status === "failed")?.fullName;
    console.log(`${fault}: ${test ? `caught by ${test}` : "NOT CAUGHT"}`);
    if (!test) process.exitCode = 1;
  }
} finally {
  rmSync(copy, { recursive: true, force: true });
}
