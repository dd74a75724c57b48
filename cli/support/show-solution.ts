import { checkClasses } from "../../instances/checker/check.js";
import type { Instance } from "../../instances/problem/instance.js";
import { describeCpuSource, describeOutcomes } from "../../reports/content/outcomes.js";
import { number, textOf } from "../../reports/content/table.js";
import { labelsIn } from "../../reports/plan/labels.js";
import { classTable, planFacts, sectionTable, teacherTable } from "../../reports/plan/tables.js";
import { factLines, tableToText } from "../../reports/render/text.js";
import type { SolveResult } from "../../run/solve.js";
import { type Language, plural, speaking } from "../../support/wording.js";
import { EXIT, note, setupNote } from "./output.js";

/** Tells of errors, time-outs and infeasibility on standard error, and sets the exit code. */
export function reportOutcome({ status, errors, runs, diagnosis, plan }: SolveResult, say = speaking()): void {
  for (const { log } of runs) if (log) note(log.trimEnd());
  for (const error of errors)
    note((isTooLarge(runs) ? say("Too large: ", "模型过大：") : say("ERROR: ", "错误：")) + error);
  for (const { cpuFrom } of runs.filter((run) => run.cpuFrom).slice(0, 1))
    note(say(`Note: ${describeCpuSource(cpuFrom!)}.`, `注意：${describeCpuSource(cpuFrom!, say)}。`));
  if (status !== "optimal" && runs.some(({ timedOut }) => timedOut))
    note(say("The time limit ran out; --time-limit raises it.", "时间已到；可用 --time-limit 延长。"));
  if (diagnosis) {
    note(say("There is no plan.", "没有可行的方案。"));
    for (const cause of diagnosis.causes) note(`  ${cause}`);
    if (diagnosis.cures.length > 0)
      note(
        diagnosis.cures.length > 1
          ? say("Any one of these is enough:", "以下任一改动即可：")
          : say("The least change that cures it:", "最小的改动："),
      );
    for (const { text } of diagnosis.cures) note(`  ${text}`);
  }
  if (!plan || status === "error" || runs.some(({ invalid }) => invalid)) process.exitCode = EXIT.failure;
}

function isTooLarge(runs: SolveResult["runs"]): boolean {
  return runs.length > 0 && runs.every(({ outcome }) => outcome === "too large");
}

export function classBlock(instance: Instance, language: Language = "en"): string {
  const labels = labelsIn(language);
  return `${tableToText(classTable(instance, labels))}\n${labels.fixed}: ${checkClasses(instance).fixedSubjects}`;
}

/** A search tells more stats than a line holds. The first few then stand for them. */
const [MOST_STATS, FEW_STATS] = [10, 2];

/** The paper's Table 2 and the plan's figures, as blocks of text. A school, which gives its language, is spared the solver's stats. */
export function solutionBlocks(instance: Instance, result: SolveResult, language?: Language): string[] {
  const labels = labelsIn(language ?? "en");
  const [say, seconds] = [speaking(language), result.cpuSeconds.toFixed(2)];
  const ended = describeOutcomes(
    result.runs.map(({ outcome }) => outcome),
    say,
  );
  const cpu: [string, string] = [
    say("CPU", "用时"),
    say(
      `${seconds} s${result.runs.length > 0 ? ` for ${plural(result.runs.length, "run")} of ${result.solver} (${ended})` : ""}${setupNote(result)}`,
      `${seconds} 秒（${result.solver}${ended && `，${ended}`}）`,
    ),
  ];
  const { stats = {} } = result.runs.find(({ objective }) => objective === result.objective) ?? {};
  const told = Object.entries(stats).map(([name, value]) => `${textOf(name)} ${number(value).figure}`);
  if (told.length > MOST_STATS) told.splice(FEW_STATS, Infinity, `and ${told.length - FEW_STATS} more with --json`);
  const last = [...(told.length > 0 && !language ? [["Stats", told.join(", ")] as const] : []), cpu];
  if (!result.plan)
    return [
      factLines([
        [
          labels.status,
          isTooLarge(result.runs)
            ? ended
            : say(result.status, { infeasible: "无解", error: "出错" }[result.status as string] ?? "未找到方案"),
        ],
        ...(result.bound === null ? [] : [[labels.bound, String(result.bound)] as const]),
        ...last,
      ]),
    ];
  const sections = sectionTable(instance, result.plan, labels);
  return [
    tableToText({ ...sections, title: say("Table 2. ", "") + sections.title }),
    tableToText(teacherTable(instance, result.plan, labels)),
    factLines([...planFacts(instance, result.plan, result, labels), ...last]),
  ];
}
