// A commit of zouban, built apart from the working tree and driven through its command line, which every release keeps.
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { checkPlan } from "../../instances/checker/check.js";
import { parsePlan } from "../../instances/formats/plan-format.js";
import { type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import { InputError, messageOf, quote } from "../../instances/support/errors.js";
import { git } from "../provenance/git.js";
import type { SolveResult } from "../solve.js";
import { compiled } from "../support/package.js";
import type { Block } from "./regression.js";
import type { Workshop } from "./workshop.js";

export function resolveCommit(top: string, revision: string): string {
  const commit = git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`);
  if (!commit) throw new InputError(`${quote(revision)} is not a commit of the repository in ${top}`);
  if (!/"name":\s*"zouban"/.test(git(top, "show", `${commit}:package.json`) ?? ""))
    throw new InputError(
      `${quote(revision)} is not a revision of zouban; "compare" builds zouban itself from its repository`,
    );
  return commit;
}

/** Returns the folder of the build. Neither the working tree nor the repository's index or refs are touched. */
export async function buildRevision(workshop: Workshop, top: string, commit: string, side: string): Promise<string> {
  const root = join(workshop.folder, side);
  mkdirSync(root);
  const must = async (program: string, args: string[], cwd: string, env?: NodeJS.ProcessEnv): Promise<void> => {
    const { code, stdout, stderr } = await workshop.run(program, args, cwd, env);
    const tail = `${stdout}\n${stderr}`.trim().split("\n").slice(-12).join("\n");
    if (code !== 0)
      throw new InputError(`cannot build ${commit.slice(0, 10)}: "${program} ${args[0]}" failed:\n${tail}`);
  };
  const ownIndex = { GIT_INDEX_FILE: join(workshop.folder, `${side}.index`) };
  await must("git", ["read-tree", commit], top, ownIndex);
  await must("git", ["checkout-index", "--all", `--prefix=${root}/`], top, ownIndex);
  if (hasDependenciesOf(top, root)) {
    symlinkSync(join(top, "node_modules"), join(root, "node_modules"), "junction");
    await must("npm", ["run", "build"], root);
  } else await must("npm", ["ci", "--include=dev"], root);
  return root;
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

export interface BlockRequest {
  readonly instance: Instance;
  readonly file: string;
  readonly solver: string;
  readonly seed: number;
  readonly runs: number;
  readonly timeLimit: number;
}

/** One `solve` of a built revision. Its plan is judged by our checker, not by the revision's own. */
export async function runBlock(
  workshop: Workshop,
  root: string,
  { instance, file, solver, seed, runs, timeLimit }: BlockRequest,
): Promise<Block> {
  const flags = Object.entries({ solver, seed, runs, "time-limit": timeLimit }).map(
    ([flag, value]) => `--${flag}=${value}`,
  );
  const { stdout, stderr } = await workshop.run(
    process.execPath,
    [compiled(root, "cli", "main.js"), "solve", file, ...flags, "--json"],
    root,
  );
  try {
    const { status, objective, bound, runs: made, errors, plan } = JSON.parse(stdout) as SolveResult;
    const check = plan && checkPlan(instance, parsePlan(plan, "the plan"));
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
