// Writes the figures of docs/results.md and of the README from the runs in docs/studies/, after `npm run build`:
//   node scripts/results.js [FOLDER...]
// Each folder is one from `zouban bench --config docs/studies/NAME.yaml`, whose runs then replace the stored ones.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { mean, sampleStandardDeviation } from "simple-statistics";
import { fitSlopes } from "../dist/bench/measures/estimates.js";
import { gapBetween, primalGap, shiftedGeometricMean } from "../dist/bench/measures/statistics.js";
import { PAPER_PARAMETERS, VNS_PARAMETERS } from "../dist/heuristics/parameters.js";
import { evidenceOf } from "../dist/instances/library/entry.js";
import { entriesOf, SUITE_NAMES } from "../dist/instances/library/library.js";
import { groupBy, sum } from "../dist/support/arrays.js";
import { plural } from "../dist/support/wording.js";
import { table, withBlocks } from "./blocks.js";
import { ratesOf } from "./history-rates.js";

const SIZES = [
  [45, 180],
  [225, 495],
  [540, 900],
];
const NATIVE = {
  "mip[backend=highspy]": "`mip` on native HiGHS",
  "mip[backend=scip]": "`mip` on SCIP",
  "mip[backend=cplex]": "`mip` on the free CPLEX",
};
/** The kinds of school in the two studies of parts, by how their instances' names begin. */
const KINDS = {
  ablation: { "7c3": "Ordinary", "10c3": "Rare subjects", "6c3": "Many courses" },
  "proof-parts": { "6c3": "Large", "7c3": "Few rooms", "10c3": "Rare subjects" },
};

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

const timeToProof = (runs) =>
  shiftedGeometricMean(
    runs.map((run) => (run.status === "optimal" ? run.cpuSeconds : run.timeLimit)),
    1,
  );

/** For each instance and seed, the native solver's run that had a proof soonest. */
function quickestNative() {
  const runs = runsOf("native").filter(({ solver }) => solver in NATIVE);
  return [...groupBy(runs, ({ instance, seed }) => `${instance} ${seed}`).values()].map(
    (own) => own.toSorted((a, b) => timeToProof([a]) - timeToProof([b]))[0],
  );
}

/** A row for each part that a study switches off, with cells for each kind of school, and then for all. */
function partRows(study, ofKind, ofAll = () => []) {
  return by(runsOf(study), "solver").map(([solver, own]) => [
    /=(?!none)(\w+)/.exec(solver)?.[1].replace(/.+/, "`$&`") ?? "Nothing",
    ...Object.keys(KINDS[study]).flatMap((kind) => ofKind(own.filter(({ instance }) => instance.startsWith(kind)))),
    ...ofAll(own),
  ]);
}

/** The mean of some shares, and its standard error, in per cent. */
const withError = (shares) =>
  [mean(shares), sampleStandardDeviation(shares) / Math.sqrt(shares.length)]
    .map((share) => (100 * share).toFixed(2))
    .join(" ± ");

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
    const [ours, theirs] = [of(runsOf("native"), "exact"), quickestNative()];
    const optima = SUITE_NAMES.filter((suite) => suite !== "joint")
      .flatMap(entriesOf)
      .filter(({ status }) => status === "optimal");
    const count = (solver) => proofs(of(runs, solver)).length;
    const [two, joint] = savings();
    return [
      `- On the 25 instances of the \`paper\` suite, with 20 s for each, our \`exact\` proves ${count("exact")} optima, in ${cpu(of(runs, "exact"))} s on average. The paper's model proves ${count("mip-paper") || "none"} on HiGHS.`,
      `- With ${plural(ours.length / 25, "seed")} for each, \`exact\` proves ${proofs(ours).length} of ${ours.length} runs. The quickest of CPLEX, SCIP and native HiGHS on each proves ${proofs(theirs).length}, on a smaller model of ours, and takes **${(timeToProof(theirs) / timeToProof(ours)).toFixed(0)} times as long**, by the shifted geometric mean.`,
      `- A run of the paper's search reaches the optimum ${hits(of(runs, "vns-paper"))} of the time, in ${cpu(of(runs, "vns-paper"))} s. Ours does so ${hits(of(runs, "vns"))} of the time, in ${cpu(of(runs, "vns"))} s.`,
      `- Choosing classes and sections together lowers the objective by ${percent(mean(two.map((run, i) => 1 - joint[i].objective / run.objective)))} on average.`,
      `- Of the library's ${optima.length} proven optima for given classes, ${optima.filter((entry) => evidenceOf(entry) === "certified").length} have a certificate that a small program checks.`,
    ].join("\n");
  },
  machine() {
    const about = (study, key) => new RegExp(`^# ${key}: (.*)$`, "m").exec(textOf(study))[1];
    const studies = readdirSync("docs/studies").flatMap((file) => /(.*)\.csv$/.exec(file)?.[1] ?? []);
    const byCode = groupBy(
      studies.filter((study) => study !== "noise"),
      (study) => `${about(study, "code")}; ${about(study, "machine")}`,
    );
    const rows = [...byCode].map(([code, own]) => [own.map((study) => `\`${study}\``).join(", "), code]);
    return `${table(["Studies", "Measured with"], rows, 2)}\n\nThe solvers are ${about("native", "solvers")}.`;
  },
  proofs() {
    const runs = runsOf("native");
    const row = (label, own) => [
      label,
      proofs(own).length,
      own.filter(({ status }) => status === "too large").length || "–",
      timeToProof(own).toFixed(2),
      (timeToProof(own) / timeToProof(of(runs, "exact"))).toFixed(0),
    ];
    return table(
      ["Solver", `Proved, of ${of(runs, "exact").length}`, "Too large for it", "Time to proof", "Ratio"],
      [
        row("`exact`", of(runs, "exact")),
        ...Object.entries(NATIVE).map(([name, label]) => row(label, of(runs, name))),
        row("The quickest native solver on each", quickestNative()).with(2, "–"),
      ],
    );
  },
  open: () =>
    table(
      ["Solver", "Seconds", "Runs with a plan", "Plan above the best", "At worst", "Bound below it", "At worst"],
      by(runsOf("open"), "solver").map(([solver, own]) => {
        const spread = (gaps) => [percent(mean(gaps), 2), percent(Math.max(...gaps), 2)];
        return [
          `\`${solver}\``,
          own[0].timeLimit,
          `${own.filter(({ objective }) => objective !== null).length} of ${own.length}`,
          ...spread(own.map((run) => (run.objective === null ? 1 : gapOf(run)))),
          ...(own[0].bound === null ? ["–", "–"] : spread(own.map((run) => 1 - run.bound / run.bestKnown))),
        ];
      }),
    ),
  parameters: () =>
    Object.entries({ vns: VNS_PARAMETERS, "vns-paper": PAPER_PARAMETERS })
      .map(([solver, parameters]) =>
        table(
          [`Of \`${solver}\``, "Meaning", "Usual", "Range"],
          Object.entries(parameters).map(([name, { about, usual, least, most, isWhole }]) => [
            `\`${name}\``,
            about,
            usual ?? "See above",
            `${least}–${most.toLocaleString("en")}${isWhole ? ", whole" : ""}`,
          ]),
          2,
        ),
      )
      .join("\n\n"),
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
    const rows = by(runsOf("formulations"), "instance").flatMap(([instance, all]) =>
      Object.entries(models).map(([solver, label], i) => {
        const own = of(all, solver);
        return [
          ...(i === 0 ? [instance, own[0].bestKnown] : ["", ""]),
          ...[label, told(own, "rows"), told(own, "relaxation", 1), told(own, "rootBound", 1), told(own, "nodes")],
          percent(mean(own.map((run) => gapBetween(run.objective, run.bound)))),
          proofs(own).length,
          timeToProof(own).toFixed(1),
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
  mixed: () =>
    table(
      ["Students", "Instances", "Σ mixed, `exact`", "With `--fewest-mixed`", "Bound", "Instances lowered", "Proven"],
      [...SIZES, [45, 900]].map((range) => {
        const own = sized(runsOf("mixed"), range);
        return [
          range.join("–"),
          own.length,
          ...["usual", "fewest", "bound"].map((field) => total(own, field)),
          own.filter(({ usual, fewest }) => fewest < usual).length,
          own.filter(({ fewest, bound }) => fewest === bound).length,
        ];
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
      ["Without", ...Object.values(KINDS.ablation), "Mixed sections", "CPU"],
      partRows(
        "ablation",
        (own) => withError(own.map((run) => primalGap(run.objective, run.bestKnown))),
        (own) => [average(own, "mixed").toFixed(1), cpu(own)],
      ),
    ),
  "proof-parts": () =>
    table(
      ["Without", ...Object.values(KINDS["proof-parts"]).flatMap((kind) => [`${kind}: proved`, "Time", "Gap"])],
      partRows("proof-parts", (own) => [
        proofs(own).length,
        timeToProof(own).toFixed(2),
        percent(mean(own.map((run) => gapBetween(run.objective, run.bound))), 1),
      ]),
    ),
};

/** The `joint` suite begins with the students and rooms of `paper`, in the same order. */
function savings() {
  const two = of(runsOf("paper"), "exact");
  return [two, bestRuns(runsOf("joint")).slice(0, two.length)];
}

export const pages = () =>
  ["docs/results.md", "docs/heuristics.md", "docs/history.md", "README.md"].map((file) => [
    file,
    withBlocks(readFileSync(file, "utf8"), BLOCKS),
  ]);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const folder of process.argv.slice(2)) await (await import("./store-runs.js")).storeRuns(folder);
  for (const [file, page] of pages()) writeFileSync(file, page);
}
