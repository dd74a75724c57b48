// A user's solver, taken from a commit of its repository and run by this zouban.
import { realpathSync } from "node:fs";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { type Configuration, configurationOf, requireStage } from "../../run/entrants/configuration.js";
import type { GridPoint } from "../../run/entrants/grid.js";
import { chooseSolver } from "../../run/entrants/solver-choice.js";
import { Audit } from "../../run/harness/audit.js";
import { Runner } from "../../run/harness/runner.js";
import { runProblem } from "../../run/harness/stages.js";
import { verdictOf } from "../../run/harness/verdict.js";
import type { Workers } from "../../run/harness/workers.js";
import { trackedAmong } from "../../run/provenance/git.js";
import { InputError, messageOf } from "../../support/errors.js";
import { readBytes, statOf } from "../../support/files.js";
import type { Terms } from "../experiment/terms.js";
import type { Checkout } from "./checkout.js";
import { lendPackages, pathWithin } from "./packages.js";
import type { Side } from "./side.js";

/** Builds it if its manifest says so. */
export async function configurationAt(
  checkout: Checkout,
  { solver, parameters }: GridPoint,
  { problem, settings }: Terms,
  workers: Workers,
): Promise<Configuration> {
  const { commit, top, root } = checkout;
  const path = pathWithin(
    top,
    statOf(solver) && isAbsolute(solver) ? realpathSync(solver) : resolve(realpathSync("."), solver),
  );
  if (path === null) throw new InputError(`${solver} lies outside the repository in ${top}`);
  if (!statOf(join(root, path)))
    throw new InputError(
      `${solver} is not in the commit ${commit.slice(0, 10)}; commit it or, if it is built, a manifest with its build`,
    );
  lendPackages(checkout, path);
  try {
    const choice = await chooseSolver(join(root, path), problem, workers);
    requireStage(choice, problem);
    const { files } = choice.source!;
    const leaks = trackedAmong(
      top,
      files.filter((file) => pathWithin(top, realpathSync(file)) !== null),
    );
    const astray = files
      .filter((file) => leaks.length > 0 && file.startsWith(root))
      .find((file) => leaks.includes(file) || readBytes(file).includes(realpathSync(top) + sep));
    if (astray)
      throw new InputError(
        `${astray} leads to the working tree by its full path, so every commit would run the same code; make the path relative`,
      );
    // What a solver finds from the working folder must be the commit's copy of that.
    const here = join(root, pathWithin(top, realpathSync("."))!);
    const folder = statOf(here) ? here : root;
    const target =
      typeof choice.target !== "string" && choice.target.folder === process.cwd()
        ? { ...choice.target, folder }
        : choice.target;
    const name = path === "" && choice.name === basename(root) ? basename(top) : choice.name;
    return {
      ...(await configurationOf({ ...choice, target, name }, parameters, settings)),
      ...(leaks.length > 0 && { folder }),
    };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(
          `at ${commit.slice(0, 10)}: ${messageOf(error)
            .replaceAll(`${relative(".", root)}/`, "")
            .replaceAll(`${root}/`, "")}`,
        )
      : error;
  }
}

/** Each block gets a new process, so that no process's luck with the compiler colours every pair. */
export function ownSide(workers: Workers, configuration: Configuration): Side {
  return async ({ instance, seed, runs: count, timeLimit, cold, memoryLimit }) => {
    const runner = new Runner(workers, { ...configuration, cold });
    const audit = new Audit(workers, runner.contestant, count === 1 ? runner : undefined);
    const runs = [];
    for (let next = seed; next < seed + count; next++) {
      const request = { instance, seed: next, timeLimit, memoryLimit };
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
