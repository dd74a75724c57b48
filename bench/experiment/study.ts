// An experiment as a file, which a paper can ship.
import { dirname, isAbsolute, join, resolve } from "node:path";
import { z } from "zod";
import { PROBLEM_NAMES } from "../../instances/checker/problems.js";
import { type GenerateOptions, generateOptionsSchema, usualName } from "../../instances/generator/options.js";
import { isOurs, isSuite } from "../../instances/library/library.js";
import { expandGrids, labelOf } from "../../run/entrants/grid.js";
import { MEMORY, RUNS, SECONDS, SEED, settingsSchema } from "../../run/entrants/options.js";
import { isSolverPath } from "../../run/entrants/solver-choice.js";
import { product } from "../../support/arrays.js";
import { InputError, messageOf } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import { readYaml } from "../../support/yaml.js";
import type { ExperimentOptions } from "./options.js";
import { viewSchema } from "./view.js";

const MOST_GENERATED = 1000;

/** One value stands for a list of one. */
const listOf = <T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> =>
  z.preprocess((value) => (value === undefined || Array.isArray(value) ? value : [value]), z.array(item).min(1));

const { seed, name, ...otherOptions } = generateOptionsSchema.shape;
const gridSchema = z.strictObject({
  ...Object.fromEntries(
    Object.entries(otherOptions).map(([key, option]) => [
      key,
      option instanceof z.ZodOptional ? listOf(option.unwrap()).optional() : listOf(option),
    ]),
  ),
  seeds: listOf(seed).optional(),
  /** Put in front of each instance's own name. */
  name,
});

/** Strict, because a mistyped key would otherwise leave a default in force unnoticed. */
export const studySchema = z
  .strictObject({
    /** People write these files by hand, so version 1 may go unsaid. */
    version: z.literal(1).optional(),
    instances: listOf(z.string()).optional(),
    suite: z.string().optional(),
    problem: z.enum(PROBLEM_NAMES).optional(),
    /** Grids of the generator's options. */
    generate: listOf(gridSchema).optional(),
    solvers: listOf(z.string()).optional(),
    admin: z.boolean().optional(),
    runs: RUNS.optional(),
    exactRuns: RUNS.optional(),
    seed: SEED.optional(),
    timeLimit: SECONDS.optional(),
    timeLimits: z.record(z.string(), SECONDS).optional(),
    cold: z.boolean().optional(),
    memoryLimit: MEMORY.optional(),
    baselines: z.boolean().optional(),
    ...settingsSchema.shape,
    ...viewSchema.omit({ solvers: true }).shape,
  })
  .meta({ title: "zouban study" });

interface FromStudy {
  readonly generated?: readonly GenerateOptions[];
  /** Like `timeLimits`, but they may name solvers that do not run. */
  readonly fallbackLimits?: Readonly<Record<string, number>>;
  /** Likewise for `labels`. */
  readonly spareLabels?: Readonly<Record<string, string>>;
}

/** The options of the study that `config` names, under those that are given beside it. Its paths start at its folder. */
export function withStudy(given: ExperimentOptions): ExperimentOptions & FromStudy {
  const { config } = given;
  if (config === undefined) return given;
  const stated = readYaml(config, studySchema);
  if (Object.keys(stated).every((key) => key === "version"))
    throw new InputError(`${config}: the study is empty; expected keys such as suite, instances or solvers`);
  const { instances, suite, generate = [], solvers, timeLimits = {}, ...study } = stated;
  const located = (path: string): string => (isAbsolute(path) ? path : join(resolve(dirname(config)), path));
  try {
    const points =
      solvers && expandGrids(solvers.map((solver) => (isSolverPath(solver.split("[")[0]) ? located(solver) : solver)));
    const sources =
      given.instances?.length || given.suite
        ? {}
        : {
            instances: instances?.map(located),
            suite: suite && !isOurs(suite) && (isSuite(suite) || statOf(located(suite))) ? located(suite) : suite,
            generated: expandGenerated(generate, located),
          };
    const ownLimits = given.timeLimit === undefined ? timeLimits : {};
    return {
      ...study,
      solvers: points?.map(({ solver, parameters }) => labelOf(solver, parameters)),
      ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
      ...sources,
      // A flag may have replaced the solvers that the study's labels name.
      labels: { ...(!given.solvers && study.labels), ...given.labels },
      spareLabels: given.solvers && study.labels,
      ...(given.solvers ? { fallbackLimits: ownLimits } : { timeLimits: { ...ownLimits, ...given.timeLimits } }),
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${config}: ${messageOf(error)}`) : error;
  }
}

function expandGenerated(
  grids: readonly z.output<typeof gridSchema>[],
  located: (path: string) => string,
): GenerateOptions[] {
  const axesOf = ({ seeds = [1], ...options }: (typeof grids)[number]): [string, unknown][][] =>
    Object.entries({ ...options, seed: seeds }).flatMap(([key, values]) =>
      Array.isArray(values) ? [values.map((value): [string, unknown] => [key, value])] : [],
    );
  const count = grids.reduce(
    (total, grid) => total + axesOf(grid).reduce((points, { length }) => points * length, 1),
    0,
  );
  if (count > MOST_GENERATED)
    throw new InputError(`generate: ${count} instances are past the limit of ${MOST_GENERATED}`);

  return grids.flatMap((grid) =>
    product(axesOf(grid)).map((entries) => {
      const stated = Object.fromEntries(entries) as unknown as GenerateOptions;
      const options = typeof stated.like === "string" ? { ...stated, like: located(stated.like) } : stated;
      const varied = axesOf(grid).flatMap((axis, i) =>
        axis.length > 1 && !["students", "mode", "seed"].includes(entries[i][0])
          ? `${entries[i][0]}=${entries[i][0] === "like" ? axis.findIndex(([, value]) => value === stated.like) + 1 : JSON.stringify(entries[i][1]).replaceAll('"', "")}`
          : [],
      );
      return { ...options, name: [grid.name ?? [], usualName(options), varied].flat().join("-") };
    }),
  );
}
