import { type ExternalOutcome, type ExternalSolver, MODEL_FILE, SOLUTION_FILE, START_FILE } from "./external.js";

export const CBC: ExternalSolver = {
  program: "cbc",
  variable: "ZOUBAN_CBC",

  argumentsFor: ({ seconds, absoluteGap, hasStart }) => [
    MODEL_FILE,
    ...(hasStart ? ["mipstart", START_FILE] : []),
    ...(seconds === null ? [] : ["timeMode", "elapsed", "seconds", String(seconds)]),
    ...["ratioGap", "0", "allowableGap", String(absoluteGap), "solve", "solution", SOLUTION_FILE],
  ],

  startFile: (values) => values.map(([name, value], i) => `${i} ${name} ${value}\n`).join(""),

  progressIn(line) {
    const relaxation = /^Continuous objective value is (\S+) - /.exec(line);
    if (relaxation) return { bound: Number(relaxation[1]) };
    const match = /^Cbc0010I .* on tree, (\S+) best solution, best possible (\S+)/.exec(line);
    return match && { incumbent: Number(match[1]), bound: Number(match[2]) };
  },

  outcomeOf(log, solutionFile): ExternalOutcome | null {
    const [verdict, ...lines] = (solutionFile ?? "").split("\n");
    if (/^(Integer )?infeasible/i.test(verdict)) return { status: "infeasible", values: null };
    if (!/^(Optimal|Stopped)/.test(verdict)) return null;
    // Each line gives index, name, value and reduced cost; "**" in front marks a broken bound.
    const entries = lines.map((line) => line.replace("**", "").trim().split(/\s+/));
    return {
      status: verdict.startsWith("Optimal") ? "optimal" : "stopped",
      values: new Map(entries.map(([, name, value]) => [name, Number(value)])),
      bound: Number(/^Cbc0005I Partial search .*\(best possible (\S+)\)/m.exec(log)?.[1]),
    };
  },
};
