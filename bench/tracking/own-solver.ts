// A user's solver, taken from a commit of its repository and run by this zouban.
import { realpathSync, symlinkSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { ProblemName } from "../../instances/checker/problems.js";
import { type Configuration, configurationOf, requireStage } from "../../run/entrants/configuration.js";
import type { GridPoint } from "../../run/entrants/grid.js";
import { chooseSolver } from "../../run/entrants/solver-choice.js";
import { Audit } from "../../run/harness/audit.js";
import { Runner } from "../../run/harness/runner.js";
import { runProblem } from "../../run/harness/stages.js";
import { verdictOf } from "../../run/harness/verdict.js";
import type { Workers } from "../../run/harness/workers.js";
import { InputError, messageOf } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import type { Checkout } from "./checkout.js";
import type { Side } from "./side.js";

/** Builds it if its manifest says so. */
export async function configurationAt(
  { commit, top, root }: Checkout,
  { solver, parameters }: GridPoint,
  problem: ProblemName,
  workers: Workers,
): Promise<Configuration> {
  const path = relative(realpathSync(top), resolve(realpathSync("."), solver));
  if (path.startsWith("..") || isAbsolute(path))
    throw new InputError(`${solver} lies outside the repository in ${top}`);
  if (!statOf(join(root, path)))
    throw new InputError(
      `${solver} is not in the commit ${commit.slice(0, 10)}; commit it or, if it is built, a manifest with its build`,
    );
  // Commits seldom hold their packages, so both sides get the working tree's.
  for (let folder = path; ; folder = dirname(folder)) {
    const [installed, wanted] = [top, root].map((base) => join(base, folder, "node_modules"));
    if (statOf(installed) && !statOf(wanted)) symlinkSync(installed, wanted, "junction");
    if (folder === dirname(folder)) break;
  }
  try {
    const choice = await chooseSolver(join(root, path), problem, workers);
    // An executable runs in the working folder, so it must be the commit's copy of that.
    const here = join(root, relative(realpathSync(top), realpathSync(".")));
    const target =
      typeof choice.target !== "string" && choice.target.folder === process.cwd()
        ? { ...choice.target, folder: statOf(here) ? here : root }
        : choice.target;
    requireStage(choice, problem);
    return await configurationOf(
      { ...choice, target, name: path === "" && choice.name === basename(root) ? basename(top) : choice.name },
      parameters,
      {},
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`at ${commit.slice(0, 10)}: ${messageOf(error).replaceAll(`${root}/`, "")}`)
      : error;
  }
}

/** Each block gets a new process, so that no process's luck with the compiler colours every pair. */
export function ownSide(workers: Workers, configuration: Configuration): Side {
  return async ({ instance, seed, runs: count, timeLimit }) => {
    const runner = new Runner(workers, { ...configuration, cold: false });
    const audit = new Audit(workers, runner.contestant, count === 1 ? runner : undefined);
    const runs = [];
    for (let next = seed; next < seed + count; next++) {
      const request = { instance, seed: next, timeLimit };
      const run = await audit.review(await runProblem(runner, request), request);
      runs.push({ ...run, solver: `the run with seed ${next}` });
    }
    await Promise.all([runner.close(), audit.close()]);
    const { status, best, bound, contradictions } = verdictOf(runs);
    return {
      status,
      objective: best?.objective ?? null,
      bound,
      runs: runs.map(({ objective, cpuSeconds }) => ({ objective, cpuSeconds })),
      fault: contradictions[0] ?? runs.find(({ error }) => error)?.error ?? null,
    };
  };
}
