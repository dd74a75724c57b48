// Writes the figures of docs/results.md and of the README from the runs in docs/studies/, after `npm run build`:
//   node scripts/results.js [FOLDER...]
// Each folder is one from `zouban bench --config docs/studies/NAME.yaml`, whose runs then replace the stored ones.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { mean } from "simple-statistics";
import { fitSlopes } from "../dist/bench/measures/estimates.js";
import { gapBetween, primalGap, shiftedGeometricMean } from "../dist/bench/measures/statistics.js";
import { evidenceOf } from "../dist/instances/library/entry.js";
import { entriesOf, SUITE_NAMES } from "../dist/instances/library/library.js";
import { groupBy, sum } from "../dist/support/arrays.js";
import { table, withBlocks } from "./blocks.js";
import { ratesOf } from "./history-rates.js";

const SIZES = [
  [45, 180],
  [225, 495],
  [540, 900],
];
const SOLVERS = {
  exact: "`exact`",
  "mip[backend=highspy]": "`mip` on native HiGHS",
  "mip[backend=scip]": "`mip` on SCIP",
  "mip[backend=cplex]": "`mip` on the free CPLEX",
  mip: "`mip` on HiGHS as WebAssembly",
  "mip-paper": "`mip-paper` on the same",
};
const NATIVE = Object.keys(SOLVERS).filter((name) => name.includes("["));

const textOf = (study) => readFileSync(`docs/studies/${study}.csv`, "utf8");
const runsOf = (study) =>
  parse(textOf(study), {
    columns: true,
    comment: "#",
    cast: (cell) => (cell === "" ? null : isNaN(cell) ? cell : Number(cell)),
  });
const by = (runs, field) => [...groupBy(runs, (run) => run[field])];
const of = (runs, solver) => runs.filter((run) => run.solver === solver);
const proofs = (runs) => runs.filter(({ status }) => status === "optimal");
const bestRuns = (runs) =>
  by(runs, "instance").map(
    ([, own]) => own.toSorted((a, b) => (a.objective ?? Infinity) - (b.objective ?? Infinity) || 0)[0],
  );
const isHit = (run) => run.objective === run.bestKnown;
const gapOf = (run) => run.objective / run.bestKnown - 1;
const percent = (share, decimals = 0) => `${(100 * share).toFixed(decimals)}%`;
const total = (runs, field) => sum(runs.map((run) => run[field]));
const average = (runs, field) => total(runs, field) / runs.length;
const cpu = (runs) => average(runs, "cpuSeconds").toFixed(2);
const hits = (runs) => percent(runs.filter(isHit).length / runs.length);
const meanGap = (runs) => percent(mean(runs.map((run) => primalGap(run.objective, run.bestKnown))), 2);
const sized = (runs, [least, most]) => runs.filter(({ students }) => students >= least && students <= most);

/** On the instances that both proved: the quickest rival's time on each, and that of `exact`. */
function race(runs, rivals) {
  const exact = new Map(proofs(of(runs, "exact")).map((run) => [run.instance, run.cpuSeconds]));
  const proved = by(proofs(runs.filter(({ solver }) => rivals.includes(solver))), "instance");
  const both = proved.filter(([instance]) => exact.has(instance));
  const theirs = sum(both.map(([, own]) => Math.min(...own.map((run) => run.cpuSeconds))));
  const ours = sum(both.map(([instance]) => exact.get(instance)));
  return { proved: proved.length, theirs, ours, ratio: theirs / ours };
}

function families(study, label = study) {
  const runs = runsOf(study);
  const row = (name, own) => [
    name,
    by(own, "instance").length,
    proofs(of(own, "exact")).length,
    cpu(of(own, "exact")),
    hits(of(own, "vns")),
    meanGap(of(own, "vns")),
    cpu(of(own, "vns")),
  ];
  return { whole: row(label, runs), parts: by(runs, "family").map(([family, own]) => row(`\`${family}\``, own)) };
}
const FAMILY_HEADS = ["Instances", "`exact` proved", "CPU", "`vns` hits", "Primal gap", "CPU"];

const BLOCKS = {
  headline() {
    const runs = runsOf("paper");
    const { proved, ratio } = race(runs, NATIVE);
    const optima = SUITE_NAMES.filter((suite) => suite !== "joint")
      .flatMap(entriesOf)
      .filter(({ status }) => status === "optimal");
    const count = (solver) => proofs(of(runs, solver)).length;
    const [two, joint] = savings();
    return [
      `- On the 25 instances of the \`paper\` suite, with 20 s for each, our \`exact\` proves ${count("exact")} optima, in ${cpu(of(runs, "exact"))} s on average. The paper's model proves ${count("mip-paper") || "none"} on HiGHS.`,
      `- CPLEX, SCIP and native HiGHS together prove ${proved}, on a smaller model of ours. The quickest of them on each takes **${ratio.toFixed(0)} times as long** as \`exact\`, in total.`,
      `- A run of the paper's search reaches the optimum ${hits(of(runs, "vns-paper"))} of the time, in ${cpu(of(runs, "vns-paper"))} s. Ours does so ${hits(of(runs, "vns"))} of the time, in ${cpu(of(runs, "vns"))} s.`,
      `- Choosing classes and sections together lowers the objective by ${percent(mean(two.map((run, i) => 1 - joint[i].objective / run.objective)))} on average.`,
      `- Of the library's ${optima.length} proven optima for given classes, ${optima.filter((entry) => evidenceOf(entry) === "certified").length} have a certificate that a small program checks.`,
    ].join("\n");
  },
  machine() {
    const about = (study, key) => new RegExp(`^# ${key}: (.*)$`, "m").exec(textOf(study))[1];
    return table(
      ["Measured", ""],
      [
        ["On", about("paper", "machine")],
        ["With", `${about("paper", "code")}; ${about("paper", "solvers")}`],
        ...["formulations", "hardness"].map((study) => [`But \`${study}\` with`, about(study, "code")]),
      ],
      2,
    );
  },
  proofs() {
    const runs = runsOf("paper");
    const row = (label, rivals) => {
      const { proved, theirs, ours, ratio } = race(runs, rivals);
      const refused = rivals.length > 1 ? 0 : of(runs, rivals[0]).filter(({ status }) => status === "too large").length;
      return [
        label,
        proved,
        refused || "–",
        ...(proved > 0 ? [theirs.toFixed(1), ours.toFixed(1), ratio.toFixed(0)] : ["–", "–", "–"]),
      ];
    };
    return table(
      ["Solver", "Proved, of 25", "Too large for it", "CPU on those", "`exact` on those", "Ratio"],
      [
        ...Object.entries(SOLVERS).map(([name, label]) => row(label, [name])),
        row("The quickest native solver on each", NATIVE),
      ],
    );
  },
  paper: () =>
    table(
      [
        "Instance",
        "Optimum",
        "`mip-paper` best",
        "`mip` CPU",
        "`exact` CPU",
        "`vns-paper` gap",
        "CPU",
        "`vns` gap",
        "CPU",
      ],
      by(runsOf("paper"), "instance").map(([instance, own]) => {
        const best = (solver) => bestRuns(of(own, solver))[0];
        const time = (solver) => cpu(of(own, solver)) + (best(solver).timedOut ? " t" : "");
        const searches = ["vns-paper", "vns"].flatMap((solver) => [percent(gapOf(best(solver)), 1), time(solver)]);
        return [
          instance,
          own[0].bestKnown,
          (best("mip-paper").objective ?? "–") + (best("mip-paper").timedOut ? " t" : ""),
          time("mip"),
          time("exact"),
          ...searches,
        ];
      }),
    ),
  sizes: () =>
    table(
      ["Students", "Instances", "Mean gap", "Lessons away from home", "With shortfall", "Using an extra room"],
      SIZES.map((range) => {
        const own = bestRuns(sized(of(runsOf("paper"), "vns-paper"), range));
        const count = (field) => own.filter((run) => run[field] > 0).length;
        const away = mean(own.map(({ moves, students }) => moves / (3 * students)));
        return [
          range.join("–"),
          own.length,
          percent(mean(own.map(gapOf)), 1),
          percent(away, 1),
          count("shortfall"),
          count("extraRooms"),
        ];
      }),
    ),
  formulations() {
    const models = { "mip-paper": "The paper's", linked: "With linking rows", mip: "Grouped", cut: "With a cut" };
    const told = (runs, stat, decimals = 0) => (runs[0][stat] === null ? "–" : average(runs, stat).toFixed(decimals));
    const time = (run) => (run.status === "optimal" ? run.cpuSeconds : run.timeLimit);
    const rows = by(runsOf("formulations"), "instance").flatMap(([instance, all]) =>
      Object.entries(models).map(([solver, label], i) => {
        const own = of(all, solver);
        return [
          ...(i === 0 ? [instance, own[0].bestKnown] : ["", ""]),
          ...[label, told(own, "rows"), told(own, "relaxation", 1), told(own, "rootBound", 1), told(own, "nodes")],
          percent(mean(own.map((run) => gapBetween(run.objective, run.bound)))),
          proofs(own).length,
          shiftedGeometricMean(own.map(time), 1).toFixed(1),
        ];
      }),
    );
    return table(
      ["Instance", "Optimum", "Model", "Rows", "LP", "Root bound", "Nodes", "Final gap", "Solved, of 3", "Time"],
      rows,
      3,
    );
  },
  hardness() {
    const power = (estimate) => [estimate.value, estimate.low, estimate.high].map((end) => (2 ** end).toFixed(2));
    const rows = by(runsOf("hardness"), "solver").map(([solver, runs]) => {
      const own = by(runs, "instance").map(([, some]) => some);
      const sizes = ["students", "classes"].map((size) => own.map(([run]) => Math.log(run[size])));
      const time = (run) => (run.timedOut ? run.timeLimit : run.cpuSeconds);
      const { slopes } = fitSlopes(
        sizes,
        own.map((some) => mean(some.map((run) => Math.log(time(run))))),
      );
      const factors = slopes.map(power).map(([value, low, high]) => `${value} (${low}–${high})`);
      return [
        solver === "HiGHS" ? "`mip`" : `\`${solver}\``,
        own.length,
        own.filter(([run]) => run.timedOut).length,
        ...factors,
      ];
    });
    return table(["Solver", "Instances", "Timed out", "Twice the students", "Twice the classes"], rows);
  },
  "history-rates": () =>
    table(
      ["Measured", "Histories with a false change", "Steps found at the right commit"],
      [true, false].map((withReference) => {
        const { falseAlarms, found } = ratesOf({ withReference });
        return [withReference ? "With a reference" : "Without", percent(falseAlarms, 1), percent(found, 1)];
      }),
    ),
  "stage-1": () =>
    table(
      ["Model", "Proved, of 5", "CPU"],
      [
        ["The paper's", "admin mip-paper"],
        ["Grouped", "admin mip"],
      ].map(([label, solver]) => {
        const own = of(runsOf("stage-1"), solver);
        return [label, proofs(own).length, cpu(own)];
      }),
    ),
  suites: () =>
    table(
      ["Study", ...FAMILY_HEADS],
      ["unseen", "tuning", "hard", "tiered", "scale", "joint"].map(
        (study) => families(study, `[\`${study}\`](studies/${study}.yaml)`).whole,
      ),
    ),
  families: () =>
    table(
      ["Family", ...FAMILY_HEADS],
      ["hard", "tiered"].flatMap((study) => families(study).parts),
    ),
  joint() {
    const [two, joint] = savings();
    const rows = [...SIZES, [45, 900]].map((range) => {
      const [apart, together] = [sized(two, range), sized(joint, range)];
      const saved = apart.map((run, i) => 1 - together[i].objective / run.objective);
      return [
        range.join("–"),
        total(apart, "objective"),
        total(together, "objective"),
        percent(mean(saved)),
        total(apart, "fixed"),
        total(together, "fixed"),
      ];
    });
    return table(
      ["Students", "Σ objective, two stages", "At once", "Mean saving", "Σ fixed subjects, two stages", "At once"],
      rows,
    );
  },
  ablation: () =>
    table(
      ["Without", "Hits", "Primal gap", "Mixed sections", "CPU"],
      by(runsOf("ablation"), "solver").map(([solver, own]) => [
        /=(?!none)(\w+)/.exec(solver)?.[1].replace(/.+/, "`$&`") ?? "Nothing",
        hits(own),
        meanGap(own),
        average(own, "mixed").toFixed(1),
        cpu(own),
      ]),
    ),
};

/** The `joint` suite begins with the students and rooms of `paper`, in the same order. */
function savings() {
  const two = of(runsOf("paper"), "exact");
  return [two, bestRuns(runsOf("joint")).slice(0, two.length)];
}

export const pages = () =>
  ["docs/results.md", "docs/history.md", "README.md"].map((file) => [
    file,
    withBlocks(readFileSync(file, "utf8"), BLOCKS),
  ]);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const folder of process.argv.slice(2)) await (await import("./store-runs.js")).storeRuns(folder);
  for (const [file, page] of pages()) writeFileSync(file, page);
}
