// An experiment's runs as one small file in docs/studies/, from which scripts/results.js writes its tables.
import { writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { stringify } from "csv-stringify/sync";
import { makesPlans, problemOf } from "../dist/bench/experiment/formats.js";
import { shownOf } from "../dist/bench/experiment/series.js";
import { Store } from "../dist/bench/experiment/store.js";
import { summarise } from "../dist/bench/experiment/summary.js";
import { checkClasses, checkPlan } from "../dist/instances/checker/check.js";
import { summarisePlan } from "../dist/instances/checker/sections.js";
import { factorPlots } from "../dist/reports/experiment/by-factor.js";
import { MODEL_STATS } from "../dist/reports/experiment/dictionary.js";
import { experimentPlots } from "../dist/reports/experiment/plots.js";
import { describeMachine } from "../dist/run/provenance/provenance.js";

export async function storeRuns(folder) {
  const results = await new Store(folder, console.error).rebuild(undefined, false, (own) => own);
  const [name, shown] = [basename(resolve(folder)), shownOf(results)];
  const [{ series }, summary] = [shown, summarise(results, shown)];
  const faults = [...summary.errors, ...summary.failures, ...(summary.complete ? [] : ["it is not complete"])];
  if (faults.length > 0) throw new Error(`${folder}: ${faults.join("; ")}`);

  const runs = series.flatMap(({ instance, solver, records }) =>
    records.map((run) => {
      const row = summary.rows.find((one) => one.instance === instance);
      const plan = makesPlans(solver) && run.plan;
      const formed = plan && problemOf([solver]).settle(results.instances.get(run.instanceHash), plan);
      const [check, sections] = plan ? [checkPlan(formed, plan), summarisePlan(formed, plan)] : [];
      return {
        instance,
        family: row.family,
        students: row.students,
        classes: row.classes,
        bestKnown: row.bestKnown,
        solver: makesPlans(solver) ? solver.name : `admin ${solver.name}`,
        seed: run.seed,
        status: run.tooLarge ? "too large" : run.status,
        objective: run.objective,
        bound: run.bound,
        cpuSeconds: run.cpuSeconds.toFixed(3),
        timedOut: Number(run.timedOut),
        moves: check?.moves,
        shortfall: check?.shortfall,
        mixed: sections?.mixedSections,
        extraRooms: sections?.extraRoomsUsed,
        fixed: plan ? checkClasses(formed).fixedSubjects : null,
        timeLimit: run.timeLimit,
        ...Object.fromEntries(
          Object.keys(MODEL_STATS).map((name) => [name, run.stats?.[name] && Number(run.stats[name].toFixed(2))]),
        ),
      };
    }),
  );
  writeStudy(name, runs, [...results.runs.values()]);
  if (name === "paper") writeFileSync("docs/cpu-by-size.svg", experimentPlots(summary, series)[0].svg);
  const times = factorPlots(summary).find(({ id }) => id === "by-students-classes-time");
  if (name === "hardness") writeFileSync("docs/hardness.svg", times.svg);
}

/** `all` are the runs behind the rows, which say what they were measured with. */
export function writeStudy(name, rows, all) {
  const distinct = (values) => [...new Set(values)].sort().join("; ");
  const about = {
    machine: distinct(all.map(({ provenance }) => describeMachine(provenance))),
    code: distinct(
      all.map(
        ({ provenance: one }) => `zouban ${one.zouban} at ${one.commit?.slice(0, 7)}${one.dirty ? ", changed" : ""}`,
      ),
    ),
    solvers: distinct(all.map((run) => run.backendVersion ?? `HiGHS ${run.provenance.highsCore} as WebAssembly`)),
  };
  const comments = Object.entries(about).map(([key, value]) => `# ${key}: ${value}\n`);
  writeFileSync(`docs/studies/${name}.csv`, comments.join("") + stringify(rows, { header: true }));
}
