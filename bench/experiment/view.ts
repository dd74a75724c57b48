// How an experiment is shown: which solvers, under what names, and by what factors. None of it changes a run.
import { parse } from "node:path";
import { z } from "zod";
import { FEATURE_NAMES } from "../../core/features.js";
import { FACTOR_NAMES } from "../../instances/generator/factors.js";
import { expandGrids, labelOf } from "../../run/entrants/grid.js";
import { InputError, quote } from "../../support/errors.js";
import { type Entrant, makesPlans } from "./formats.js";

export interface View {
  /** Only these solvers, in this order. The others still count towards each instance's optimum. */
  readonly solvers?: readonly string[];
  /** By a solver as it is typed, the name that tables and plots give it. */
  readonly labels?: Readonly<Record<string, string>>;
  /** One or two factors or features to break the results down by. Default: the factors that vary. */
  readonly by?: readonly string[];
  /** The columns of Tables 3 and 4, by their heads. */
  readonly columns?: readonly string[];
  /** Write each plot as a PDF too. */
  readonly pdf?: boolean;
}

export const BY_NAMES = [...new Set([...FACTOR_NAMES, "family", ...FEATURE_NAMES])];
/** The heads of Tables 3 and 4, as they are typed. */
export const COLUMN_NAMES =
  "students classes extra optimum best-known status evidence cpu best mean gap diff to-bound objective shortfall moves extra-used mixed fixed".split(
    " ",
  );

const names = z.array(z.string()).readonly();
export const viewSchema = z.object({
  solvers: names.optional(),
  labels: z.record(z.string(), z.string().trim().min(1, "expected some text")).optional(),
  by: z.array(z.enum(BY_NAMES)).max(2, "expected one or two").readonly().optional(),
  columns: z.array(z.enum(COLUMN_NAMES)).readonly().optional(),
  pdf: z.boolean().optional(),
}) satisfies z.ZodType<View>;

/** By each solver that is shown, in order, its name there. Refuses a view that names a solver that the experiment lacks. */
export function requireView(
  { solvers, labels = {}, by = [] }: View,
  entrants: readonly Entrant[],
): Map<Entrant, string> {
  if (by.length === 2 && by[0] === by[1]) throw new InputError(`by: ${by[0]} is given twice`);
  const planners = entrants.filter(makesPlans);
  const names = new Map(planners.map((entrant) => [entrant, entrant.name]));
  for (const [given, label] of Object.entries(labels))
    for (const entrant of called(given, new Map(planners.map((one) => [one, one.name])))) names.set(entrant, label);
  const twice = [...names.values()].find((name, i, all) => all.indexOf(name) < i);
  if (twice) throw new InputError(`two solvers would both be called ${quote(twice)}`);
  const shown = solvers?.flatMap((given) => called(given, names)) ?? entrants;
  return new Map(shown.map((entrant) => [entrant, names.get(entrant) ?? entrant.name]));
}

/** By its label, as it is typed with its parameters in any order, or by a name that stands for all its configurations. */
function called(given: string, names: ReadonlyMap<Entrant, string>): Entrant[] {
  const all = [...names.keys()];
  const labelled = all.find((entrant) => entrant.name === given) ?? all.find((entrant) => names.get(entrant) === given);
  if (labelled) return [labelled];
  const sorted = (name: string, parameters: object): string =>
    labelOf(name, Object.fromEntries(Object.entries(parameters).sort()));
  return expandGrids([given]).flatMap(({ solver, parameters }) => {
    const own = all
      .map((entrant) => ({ entrant, ...expandGrids([entrant.name])[0] }))
      .filter((one) => [solver, parse(solver).name].includes(one.solver));
    const same = own.filter((one) => sorted("", one.parameters) === sorted("", parameters));
    const found = same.length === 0 && Object.keys(parameters).length === 0 ? own : same;
    if (found.length > 0) return found.map(({ entrant }) => entrant);
    throw new InputError(
      `${quote(given)} is not among the solvers, which are ${all.map(({ name }) => name).join(", ")}`,
    );
  });
}
