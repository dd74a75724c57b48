import { type ExternalOutcome, type ExternalSolver, MODEL_FILE, SOLUTION_FILE, START_FILE } from "./external.js";

export const CBC: ExternalSolver = {
  program: "cbc",
  variable: "ZOUBAN_CBC",

  argumentsFor: ({ seconds, absoluteGap, hasStart, seed, threads = 1, options = {} }) => [
    MODEL_FILE,
    ...(hasStart ? ["mipstart", START_FILE] : []),
    ...(seconds === null ? [] : ["timeMode", "elapsed", "seconds", String(seconds)]),
    ...["ratioGap", "0", "allowableGap", String(absoluteGap)],
    // A seed of 0 would stand for the time of day, and one thread for a main thread with one helper.
    ...(seed
      ? ["randomSeed", "randomCbcSeed"].flatMap((name) => [name, String(1 + ((seed - 1) % (2 ** 31 - 1)))])
      : []),
    ...(threads > 1 ? ["threads", String(threads)] : []),
    ...Object.entries(options).flat(),
    ...["solve", "solution", SOLUTION_FILE],
  ],

  complaint:
    /^(No match for|Short match for|Ambiguous|Multiple matches|String of .* is illegal|.*valid range is|<Possible options).*/m,

  startFile: (values) => values.map(([name, value], i) => `${i} ${name} ${value}\n`).join(""),

  progressIn(line) {
    const relaxation = /^Continuous objective value is (\S+) - /.exec(line);
    if (relaxation) return { bound: Number(relaxation[1]), nodes: 0 };
    const match = /^Cbc0010I After (\d+) nodes, .* on tree, (\S+) best solution, best possible (\S+)/.exec(line);
    return match && { nodes: Number(match[1]), incumbent: Number(match[2]), bound: Number(match[3]) };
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
      bound: verdict.includes("within gap")
        ? // This figure is rounded to three places.
          Number(/^Lower bound: +(\S+)/m.exec(log)?.[1]) - 5e-4
        : Number(/^Cbc0005I Partial search .*\(best possible (\S+)\)/m.exec(log)?.[1]),
      nodes: Number(/^Enumerated nodes: +(\d+)/m.exec(log)?.[1]),
    };
  },
};
