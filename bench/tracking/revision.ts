// A commit of zouban, built apart from the working tree and driven through its command line, which every release keeps.
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../../instances/checker/problems.js";
import { parsePlan } from "../../instances/formats/plan-format.js";
import { type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import type { Configuration } from "../../run/entrants/configuration.js";
import { labelOf } from "../../run/entrants/grid.js";
import { git } from "../../run/provenance/git.js";
import type { SolveResult } from "../../run/solve.js";
import { messageOf } from "../../support/errors.js";
import { compiled } from "../../support/package.js";
import { problemOf } from "../experiment/formats.js";
import type { Checkout } from "./checkout.js";
import type { Block, Side } from "./side.js";
import type { Output, Workshop } from "./workshop.js";

/** The release of zouban that a commit holds; null if it holds something else. */
export function releaseAt(top: string, commit: string): string | null {
  const manifest = git(top, "show", `${commit}:package.json`) ?? "";
  return /"name":\s*"zouban"/.test(manifest) ? (/"version":\s*"([^"]*)"/.exec(manifest)?.[1] ?? "") : null;
}

export async function buildZouban(workshop: Workshop, { commit, top, root }: Checkout): Promise<void> {
  if (!hasDependenciesOf(top, root)) return workshop.require(commit, "npm", ["ci", "--include=dev"], root);
  if (!existsSync(join(root, "node_modules")))
    symlinkSync(join(top, "node_modules"), join(root, "node_modules"), "junction");
  await workshop.require(commit, "npm", ["run", "build"], root);
}

/** Whether the working tree has installed exactly the versions that the revision's lockfile names. */
function hasDependenciesOf(top: string, root: string): boolean {
  type Packages = Record<string, { version?: string; optional?: boolean }>;
  const read = (path: string): Packages => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {});
  const installed = read(join(top, "node_modules", ".package-lock.json"));
  const wanted = Object.entries(read(join(root, "package-lock.json"))).filter(
    ([path, { optional }]) => path !== "" && !optional,
  );
  return wanted.length > 0 && wanted.every(([path, { version }]) => installed[path]?.version === version);
}

/** Runs one of the commit's commands on a built-in solver. Settings go as flags, which every release takes, and only where they are set. */
export function callZouban(
  workshop: Workshop,
  { root }: Checkout,
  command: readonly string[],
  { name, settings, parameters }: Configuration,
  flags: object,
): Promise<Output> {
  const given = Object.entries({ solver: labelOf(name, parameters), ...settings, ...flags, json: true })
    .filter(([, value]) => value !== undefined && value !== false && String(value) !== "")
    .map(([flag, value]) => (value === true ? `--${flag}` : `--${flag}=${value}`));
  return workshop.run(process.execPath, [compiled(root, "cli", "main.js"), ...command, ...given], root);
}

/** Each block is one command. Its plan is judged by our checker, not by the revision's own. */
export function builtInSide(workshop: Workshop, checkout: Checkout, configuration: Configuration): Side {
  const problem = problemOf([configuration]);
  return async ({ instance, file, seed, runs, timeLimit, cold, memoryLimit }) => {
    const flags = { seed, runs, "time-limit": timeLimit, cold, "memory-limit": memoryLimit };
    return blockIn(
      await callZouban(workshop, checkout, [problem.command, file], configuration, flags),
      problem,
      instance,
    );
  };
}

function blockIn({ stdout, stderr }: Output, problem: Problem, instance: Instance): Block {
  try {
    const { status, objective, bound, runs: made, errors, plan } = JSON.parse(stdout) as SolveResult;
    const check = plan && problem.check(instance, parsePlan(plan, "the plan"));
    const misjudged =
      check?.valid && Math.abs(check.objective! - objective!) > TOLERANCE
        ? `it reports ${objective} for a plan of ${check.objective}`
        : undefined;
    const fault = check?.errors[0] ?? misjudged ?? errors[0] ?? null;
    return { status, objective: check?.objective ?? null, bound, runs: made, fault };
  } catch (error) {
    return {
      status: "error",
      objective: null,
      bound: null,
      runs: [],
      fault: stderr.trim().split("\n").at(-1) || messageOf(error),
    };
  }
}
