// Flags that are checked as they are parsed, so that a message can name the flag and quote what was typed.
import type { Argv, CommandModule } from "yargs";
import type { z } from "zod";
import { PROBLEM_NAMES, type ProblemName } from "../../instances/checker/problems.js";
import { BACKEND_NAMES } from "../../models/backends/index.js";
import { splitList } from "../../run/entrants/grid.js";
import { EFFORT, MEMORY, RUNS, SECONDS, SEED } from "../../run/entrants/options.js";
import { ACCEPTED_PARTS, builtIn, builtInNames, PART_NAMES } from "../../solvers/registry.js";
import { inputError, quote } from "../../support/errors.js";
import { expectationOf } from "../../support/validation.js";
import { note } from "./output.js";

type Typed = string | string[];
export interface Flag<T> {
  readonly type: "string";
  readonly requiresArg: true;
  readonly describe: string;
  /** What the help says that it takes. All are parsed as text, so that a message can quote what was typed. */
  readonly takes: "list" | "text" | "number" | "choice";
  readonly coerce: (typed: Typed) => T;
}

/** Only ties a command's handler to the type of its flags. */
export function command<Flags>(
  module: Omit<CommandModule<object, Flags>, "builder"> & { builder: (yargs: Argv) => Argv<Flags> },
): CommandModule<object, Flags> {
  return module;
}

/** yargs would keep only the message of what a flag's parser throws, so the error stands in for the value until this throws it. */
export function requireSoundFlags(flags: object): true {
  const refusal = Object.values(flags).find((value) => value instanceof Error);
  if (refusal) throw refusal;
  return true;
}

/** A flag that may be repeated. */
export function repeatable<T>(describe: string, parse: (values: string[]) => T): Flag<T> {
  const coerce = (typed: Typed): T => {
    try {
      // yargs turns --no-FLAG into false. As an empty value, it is refused like any other.
      return parse([typed].flat().map((value) => (typeof value === "string" ? value : "")));
    } catch (error) {
      return error as T;
    }
  };
  return { type: "string", requiresArg: true, describe, takes: "list", coerce };
}

export function single<T>(
  name: string,
  describe: string,
  parse: (value: string) => T,
  takes: Flag<T>["takes"] = "text",
): Flag<T> {
  const flag = repeatable(describe, (values) => {
    if (values.length > 1) throw inputError(`--${name} is given more than once`, `--${name} 重复了`);
    if (values[0].trim() === "") throw inputError(`--${name} needs a value`, `--${name} 缺少取值`);
    return parse(values[0]);
  });
  return { ...flag, takes };
}

export function text(name: string, describe: string): Flag<string> {
  return single(name, describe, String);
}

export function parseNumber<T>(name: string, value: string, range: z.ZodType<T>): T {
  const result = range.safeParse(/^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : NaN);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw inputError(
    `--${name}: ${issue.message}, found ${quote(value)}`,
    `--${name}：${expectationOf(issue)}，实际是 ${quote(value)}`,
  );
}

export function numeric(name: string, range: z.ZodType<number>, describe: string): Flag<number> {
  return single(name, describe, (value) => parseNumber(name, value, range), "number");
}

export function parseChoice<T extends string>(name: string, value: string, choices: readonly T[]): T {
  if (!choices.includes(value as T))
    throw inputError(
      `--${name}: unknown value ${quote(value)}; choose ${choices.join(", ")}`,
      `--${name}：没有 ${quote(value)} 这个取值；可选 ${choices.join("、")}`,
    );
  return value as T;
}

export function choice<T extends string>(name: string, choices: readonly T[], describe: string): Flag<T> {
  return single(name, `${describe}: ${choices.join(", ")}`, (value) => parseChoice(name, value, choices), "choice");
}

/** Repeated, or joined by commas. */
export function listOf(values: readonly string[]): string[] {
  return values.flatMap(splitList);
}

/** Entries such as `physics=5`. */
export function pairsOf(name: string, values: readonly string[], example: string): [key: string, value: string][] {
  return listOf(values).map((entry) => {
    const at = entry.lastIndexOf("=");
    if (at < 1)
      throw inputError(
        `--${name}: expected entries such as ${example}, found ${quote(entry)}`,
        `--${name}：应写成 ${example} 的形式，实际是 ${quote(entry)}`,
      );
    return [entry.slice(0, at).trim(), entry.slice(at + 1).trim()];
  });
}

const FILE = { type: "string", demandOption: true } as const;
/** The positional argument of a command that takes classes as they are, and of one that forms them. */
export const WITH_CLASSES = { ...FILE, describe: "An instance file with classes formed" };
export const WITHOUT_CLASSES = { ...FILE, describe: "An instance file; any classes in it are ignored" };

export const JSON_FLAG = { json: { type: "boolean", describe: "Print one JSON value and nothing else" } } as const;
export const PROBLEM_FLAG = {
  problem: choice(
    "problem",
    PROBLEM_NAMES,
    "Sections for the given classes (default), or classes and sections together",
  ),
};
export const BACKEND_FLAG = { backend: choice("backend", BACKEND_NAMES, "MIP solver (default highs)") };
export const TIME_LIMIT_FLAG = {
  "time-limit": numeric("time-limit", SECONDS, "Seconds for one run, building the model included (default 600)"),
};

export const COLD_FLAG = {
  cold: { type: "boolean", describe: "Charge loading and compiling to each run, in a new process and with no warm-up" },
} as const;

export const MEMORY_FLAG = {
  "memory-limit": numeric("memory-limit", MEMORY, "MB that one run may use, with the programs that it starts"),
};
export const START_FLAG = { start: text("start", "A plan or a result to begin at; the result is never worse") };

export const FEWEST_MIXED_FLAG = {
  "fewest-mixed": {
    type: "boolean",
    describe: "Then seek the fewest mixed sections at no more cost, with the time limit once more",
  },
} as const;

export const SOLVER_SETTING_FLAGS = {
  ...BACKEND_FLAG,
  effort: single(
    "effort",
    "Multiplies a heuristic's work budget (default 1); max works until the time limit",
    (value) => (value === "max" ? value : parseNumber("effort", value, EFFORT)),
    "number",
  ),
  without: repeatable(`Parts of vns and exact to switch off: ${PART_NAMES.join(", ")}`, (values) =>
    listOf(values).map((part) => (ACCEPTED_PARTS.includes(part) ? part : parseChoice("without", part, PART_NAMES))),
  ),
  ...COLD_FLAG,
  ...MEMORY_FLAG,
} as const;

export function solverFlag(problem: ProblemName): Flag<string> {
  const names = builtInNames(problem).join(", ");
  return text("solver", `${names}, or the path of your own solver, with any [key=value] (default exact)`);
}

export const SOLVE_FLAGS = {
  solver: solverFlag("teaching"),
  seed: numeric("seed", SEED, "Seed of the first run (default 1)"),
  runs: numeric("runs", RUNS, "Runs, on consecutive seeds (default 1)"),
  ...TIME_LIMIT_FLAG,
  ...SOLVER_SETTING_FLAGS,
};

/** Says which of the settings that were given the built-in solver never reads. */
export function noteIdleSettings(
  problem: ProblemName,
  { solver = "exact", ...flags }: { solver?: string; backend?: string; effort?: unknown },
): void {
  const name = solver.split("[")[0];
  for (const setting of ["backend", "effort"] as const)
    if (flags[setting] !== undefined && builtIn(problem, name)?.reads.includes(setting) === false)
      note(`Note: --${setting} has no effect on ${name}.`);
}
