import { join } from "node:path";
import { makesPlans, problemOf } from "../../bench/experiment/formats.js";
import { type Series, type Shown, shownOf } from "../../bench/experiment/series.js";
import type { Results } from "../../bench/experiment/store.js";
import { summarise, type Summary } from "../../bench/experiment/summary.js";
import { verdictOf } from "../../run/harness/verdict.js";
import { describeMachine } from "../../run/provenance/provenance.js";
import type { SolverSettings } from "../../solvers/interface/solver.js";
import { digest } from "../../support/digest.js";
import { writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import type { Document, Plot } from "../content/document.js";
import { labelsIn } from "../plan/labels.js";
import { gridPlot } from "../plan/page.js";
import { withBanner } from "../render/chart.js";
import { writeDocument } from "../render/write-document.js";
import { factorPlots } from "./by-factor.js";
import { runRecords, summaryRecords } from "./csv-files.js";
import { dictionaryOf } from "./dictionary.js";
import { timeVerdict, timeWarnings } from "./equal-time.js";
import { findingsOf } from "./findings.js";
import { keyOf } from "./key.js";
import { experimentPlots } from "./plots.js";
import { cautions, experimentTables } from "./tables.js";

/** Larger grids are too long to read, and swell the page. */
const MOST_ROOMS_DRAWN = 60;

/** Writes every format into the folder. */
export function writeExperimentReport(folder: string, stored: Results): { shown: Shown; summary: Summary } {
  const results = shownOf(stored);
  const { experiment, series, view } = results;
  const summary = summarise(stored, results);
  const unequal = timeVerdict(experiment, summary);
  const document: Document = {
    title: `zouban benchmark${experiment.suite ? `: the ${experiment.suite} suite` : ""}`,
    // Unequal time is among the findings, beside the claim that it bears on.
    warnings: warningsOf(results, summary).filter((warning) => warning !== unequal),
    findings: findingsOf(experiment, summary),
    key: keyOf(results),
    stamp: digest(
      experiment.id,
      experiment.solvers.map(({ name }) => name),
      view?.columns,
    ).slice(0, 6),
    facts: factsOf(results, series, summary),
    tables: experimentTables(results, summary),
    // A plot is often pasted on its own, so the warnings are drawn into it.
    plots: [...factorPlots(summary), ...experimentPlots(summary, series), ...bestPlans(results, series)].map(
      ({ svg, forPrint, ...plot }) => ({
        ...plot,
        svg: withBanner(svg, cautions(summary)),
        ...(forPrint && { forPrint: () => withBanner(forPrint(), cautions(summary)) }),
      }),
    ),
  };
  saveRecords(folder, results, series, summary);
  const data = { summary: summaryRecords(series, summary), runs: runRecords(series, summary) };
  writeDocument(folder, "report", document, { ...data, columns: dictionaryOf(data) }, view);
  return { shown: results, summary };
}

export function warningsOf(results: Results, summary: Summary): string[] {
  const machines = machinesOf(results);
  return [
    ...cautions(summary),
    ...summary.errors.map((error) => `ERROR: ${error}`),
    ...summary.records.map(
      (record) =>
        `NEW BEST: ${record.solver} has a plan of ${record.objective} for ${record.instance}, against the library's ${record.previous}. It is saved as ${recordFile(summary, record)}.plan.json.`,
    ),
    ...summary.brokenSolvers.map((name) => `ERROR: every run of ${name} failed.`),
    ...summary.failures.map((failure) => `Failed: ${failure}`),
    ...summary.withdrawn,
    ...refusalsOf(summary),
    ...timeWarnings(results.experiment, summary),
    ...summary.notes.map((note) => `Note: ${note}`),
    ...(machines.length > 1
      ? [`The runs come from ${machines.length} kinds of machine, so their times do not compare.`]
      : []),
  ];
}

function refusalsOf({ tooLarge }: Summary): string[] {
  const rest = tooLarge.length > 1 ? ` runs.csv has the sizes of ${tooLarge.length - 1} more.` : "";
  return tooLarge.slice(0, 1).map((refusal) => `Too large: ${refusal}.${rest}`);
}

/** Named by value, so that no later experiment in the folder overwrites a better one. */
function recordFile({ rows }: Summary, { instance, objective }: Summary["records"][number]): string {
  return `records/${rows.find((row) => row.instance === instance)!.library!.name}-${objective}`;
}

/** With the instance, whose ids may not be the library's. */
function saveRecords(folder: string, { instances }: Results, series: readonly Series[], summary: Summary): void {
  for (const record of summary.records) {
    const run = series
      .filter(({ instance }) => instance === record.instance)
      .flatMap(({ records }) => records)
      .find(({ plan, objective }) => plan && objective === record.objective)!;
    writeWhole(
      join(folder, `${recordFile(summary, record)}.json`),
      formatJson(problemOf([run]).settle(instances.get(run.instanceHash)!, run.plan!)),
    );
    writeWhole(join(folder, `${recordFile(summary, record)}.plan.json`), formatJson(run.plan!));
  }
}

function machinesOf({ runs }: Results): string[] {
  return [...new Set([...runs.values()].map(({ provenance }) => describeMachine(provenance)))];
}

function factsOf(results: Results, series: readonly Series[], summary: Summary): Document["facts"] {
  const { id, seed, cold, memoryLimit, settings, solvers } = results.experiment;
  const sources = [...results.runs.values()].map(({ provenance }) => provenance);
  const backends = [...results.runs.values()].flatMap(({ backendVersion }) => backendVersion ?? []);
  const distinct = (values: readonly string[]): string => [...new Set(values)].join("; ") || "none yet";
  return [
    ["Experiment", `${id}, seed ${seed}, ${summary.finishedRuns} of ${summary.plannedRuns} runs`],
    [
      "Code",
      distinct(
        sources.map(
          ({ zouban, commit, dirty }) =>
            `zouban ${zouban}${commit ? ` at ${commit.slice(0, 10)}` : ""}${dirty ? " with uncommitted changes" : ""}`,
        ),
      ),
    ],
    ["Problem", problemOf(solvers).title],
    ...originFacts(series),
    ["HiGHS", distinct(sources.map(({ highsCore, highsPackage }) => `${highsCore} (package ${highsPackage})`))],
    ...(backends.length > 0 ? [["Back ends", distinct(backends)] as const] : []),
    ["Machine", distinct(machinesOf(results))],
    ["Time limits", [...new Set(solvers.map(({ name, timeLimit }) => `${name} ${timeLimit} s`))].join(", ")],
    ...(memoryLimit ? [["Memory limit", `${memoryLimit} MB`] as const] : []),
    [
      "Settings",
      [
        `${describeSettings(settings)}, where a column's label says nothing else`,
        ...solvers.flatMap(({ name, from }) => (from ? `for ${name}, ${describeSettings(from.settings)}` : [])),
      ].join("; "),
    ],
    [
      "Clock",
      cold
        ? "a new process for each run, which pays for loading and compiling"
        : [...results.runs.values()].some((run) => run.setupSeconds === undefined)
          ? "the first run in each process pays for compiling"
          : "loading, compiling and warming up are set-up, and no run pays for them",
    ],
  ];
}

function describeSettings({ backend = "highs", effort = 1, without = [] }: SolverSettings): string {
  return `back end ${backend}, effort ${effort}${without.length > 0 ? `, without ${without.join(" and ")}` : ""}`;
}

/** The commits of users' solvers. */
function originFacts(series: readonly Series[]): Document["facts"] {
  const origins = series.flatMap(({ solver, records }) =>
    records.flatMap(({ origin }) =>
      origin
        ? `${solver.column?.solver} at ${origin.commit.slice(0, 10)}${origin.dirty ? " with uncommitted changes" : ""}`
        : [],
    ),
  );
  return origins.length > 0 ? [["Solvers' code", [...new Set(origins)].join("; ")]] : [];
}

function bestPlans({ experiment, instances }: Results, series: readonly Series[]): Plot[] {
  const labels = labelsIn("en");
  const plots = experiment.instances.flatMap(({ name, hash }, i) => {
    const instance = instances.get(hash)!;
    // Among equal plans the last solver's wins: ours come after the paper's, and tidy their plans.
    const { best } = verdictOf(
      series
        .filter((one) => one.instance === name && makesPlans(one.solver))
        .reverse()
        .flatMap(({ records }) => records),
    );
    if (!best?.plan || instance.rooms.length > MOST_ROOMS_DRAWN) return [];
    return {
      ...gridPlot({ instance: problemOf(experiment.solvers).settle(instance, best.plan), plan: best.plan }, labels),
      id: `plan-${i + 1}`,
      title: `Best plan for ${name} (${best.solver}, objective ${best.objective})`,
    };
  });
  return plots.map((plot, i) => ({ ...plot, folded: i > 0 }));
}
