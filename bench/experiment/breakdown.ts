// An experiment's results by the levels of one or two factors or features.
import { quantile } from "simple-statistics";
import { FACTOR_NAMES, type Factors } from "../../instances/generator/factors.js";
import { groupBy, sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { type Estimate, mapped, meanEstimate, shareEstimate } from "../measures/estimates.js";
import { meanOf, SHORTEST_SECONDS } from "../measures/statistics.js";
import { type Entrant, makesPlans } from "./formats.js";
import { timeToProof } from "./proofs.js";
import type { Row } from "./rows.js";
import { begunIn, hasFailed, type Series, type Shown } from "./series.js";

/** A feature with more values than this is cut at its quartiles. */
const MOST_LEVELS = 8;

/** One solver's runs on one instance. */
export interface Observation {
  readonly solver: Entrant;
  readonly row: Row;
  /** The instance's factors and features. */
  readonly traits: Factors;
  /** The mean over runs of the logarithm of CPU time. One that failed, or an exact solver's without a proof, counts with its limit. */
  readonly logSeconds: number | null;
  /** The share of runs that count so, or that timed out. */
  readonly stopped: number;
  /** The share of runs with a proof. */
  readonly proved: number | null;
}

/** It also has each factor's value under the factor's name: null where that was not set, and a range where a feature is cut into quartiles. */
export interface Level {
  /** The names of the factors or features. */
  readonly factors: readonly string[];
  /** Its label. */
  readonly solver: string;
  /** The instances at this level. */
  readonly instances: number;
  /** Those of them that have no plan. They count in none of the figures below. */
  readonly infeasible: number;
  /** The runs behind the figures. */
  readonly runs: number;
  /** The share of runs that end in a proof. */
  readonly proved: Estimate | null;
  /** The geometric mean of CPU time. A run that failed, or an exact solver's without a proof, counts with its limit. */
  readonly seconds: Estimate | null;
  /** The mean primal gap. */
  readonly primalGap: Estimate | null;
  /** The share of runs that reach the best plan known. */
  readonly hitRate: Estimate | null;
  /** The instances on which a run met its limit or counts with it, so that the true time is longer. */
  readonly stopped: number;
}

function traitsOf({ students, classes, extraRooms, family, features, factors }: Row): Factors {
  return { ...features, ...(family && { family }), students, classes, extraRooms, ...factors };
}

/** The same runs under a second name, of an instance with the same factors or of a solver, are no further evidence. */
export function observationsOf(series: readonly Series[], rows: readonly Row[]): Observation[] {
  const rowsByName = new Map(rows.map((row) => [row.instance, row]));
  const distinct = groupBy(
    series.filter(({ solver }) => makesPlans(solver)),
    ({ solver, identity, factors }) => JSON.stringify([solver.name, identity, factors]),
  );
  return [...distinct.values()].map(([one]) => {
    const [{ solver }, row, runs] = [one, rowsByName.get(one.instance)!, begunIn(one)];
    const proofs = runs.map((run) => timeToProof(run, row.bestKnown) !== null);
    const isCut = runs.map((run, i) => hasFailed(run) || (solver.kind === "exact" && !proofs[i]));
    const times = runs.map((run, i) => (isCut[i] ? solver.timeLimit : run.cpuSeconds));
    return {
      solver,
      row,
      traits: traitsOf(row),
      logSeconds: meanOf(times.map((time) => Math.log(Math.max(SHORTEST_SECONDS, time)))),
      stopped: meanOf(runs.map((run, i) => Number(isCut[i] || run.timedOut))) ?? 0,
      proved: meanOf(proofs.map(Number)),
    };
  });
}

/** Refuses a factor that none of the instances has. */
export function requireTraits(by: readonly string[] = [], all: readonly Factors[]): void {
  const optional = by.filter(
    (name) => FACTOR_NAMES.includes(name) && !["students", "classes", "extraRooms"].includes(name),
  );
  const unknown = optional.find((name) => !all.some((factors) => name in factors));
  if (unknown)
    throw new InputError(`by: no instance of this experiment is known to have been generated with ${unknown}`);
}

/** The view's factors or, without any, those that a study or a user's files vary: together if they are two, and otherwise each alone. */
export function breakdownsOf({ view, experiment, ownSuite }: Shown, rows: readonly Row[]): string[][] {
  requireTraits(
    view?.by,
    rows.map(({ factors }) => factors),
  );
  if (view?.by?.length) return [[...view.by]];
  const designed = rows.filter(
    (row, i) => experiment.instances[i].generator ?? (ownSuite && row.factors.instanceSeed !== undefined),
  );
  const varied = FACTOR_NAMES.filter(
    (name) => name !== "instanceSeed" && new Set(designed.map(({ factors }) => factors[name])).size > 1,
  );
  return varied.length === 2 ? [varied] : varied.map((name) => [name]);
}

/** In ascending order of the first factor, then of the second. */
export function levelsBy(factors: readonly string[], all: readonly Observation[]): Level[] {
  const scales = factors.map((name) => scaleOf(name, all));
  const cells = [...groupBy(all, (one) => JSON.stringify(scales.map(({ levelOf }) => levelOf(one)))).values()];
  const order = ([a]: Observation[], [b]: Observation[]): number =>
    scales.reduce((sign, { compare }) => sign || compare(a, b), 0);
  return cells.sort(order).flatMap((cell) =>
    [...groupBy(cell, ({ solver }) => solver.name)].map(([solver, own]) => {
      const open = own.filter(({ row }) => row.status !== "infeasible");
      const values = (of: (one: Observation) => number | null): number[] => open.flatMap((one) => of(one) ?? []);
      const [time, gap] = [values((one) => one.logSeconds), values(({ row }) => row.solvers[solver].primalGap)].map(
        meanEstimate,
      );
      return {
        ...Object.fromEntries(factors.map((name, i) => [name, scales[i].levelOf(cell[0])])),
        solver,
        factors,
        instances: own.length,
        infeasible: own.length - open.length,
        runs: sum(values(({ row }) => row.solvers[solver].runs)),
        proved: shareEstimate(values((one) => one.proved)),
        seconds: time && mapped(time, Math.exp),
        primalGap: gap && mapped(gap, (share) => Math.max(0, Math.min(1, share))),
        hitRate: shareEstimate(values(({ row }) => row.solvers[solver].hitRate)),
        stopped: open.filter((one) => one.stopped > 0).length,
      };
    }),
  );
}

export function valueAt(level: Level, factor: string): string | number | null {
  return (level as unknown as Factors)[factor];
}

interface Scale {
  levelOf(one: Pick<Observation, "traits">): string | number | null;
  compare(a: Observation, b: Observation): number;
}

function scaleOf(name: string, all: readonly Pick<Observation, "traits">[]): Scale {
  const values = all.flatMap(({ traits }) => traits[name] ?? []);
  const isCut = !FACTOR_NAMES.includes(name) && new Set(values).size > MOST_LEVELS && typeof values[0] === "number";
  const cuts = isCut ? [0.25, 0.5, 0.75].map((share) => quantile(values as number[], share)) : [];
  const binOf = (value: unknown): number => cuts.filter((cut) => (value as number) > cut).length;
  const ranges = new Map(
    [...groupBy(isCut ? (values as number[]) : [], binOf)].map(([bin, own]) => [
      bin,
      [...new Set([Math.min(...own), Math.max(...own)].map((end) => Number(end.toPrecision(4))))].join("–"),
    ]),
  );
  const levelOf: Scale["levelOf"] = ({ traits }) => (isCut ? ranges.get(binOf(traits[name]))! : (traits[name] ?? null));
  return {
    levelOf,
    compare(a, b) {
      const [x, y] = [a, b].map(({ traits }) => traits[name] ?? "");
      if (levelOf(a) === levelOf(b)) return 0;
      return typeof x === "number" && typeof y === "number"
        ? x - y
        : String(x).localeCompare(String(y), "en", { numeric: true });
    },
  };
}
