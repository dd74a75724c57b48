// What makes instances hard: the features that go with a solver's time or gap, and how its time grows with size.
import { sampleCorrelation } from "simple-statistics";
import { groupBy } from "../../support/arrays.js";
import { type Estimate, fitSlopes, rankCorrelation } from "../measures/estimates.js";
import type { Observation } from "./breakdown.js";

/** With fewer, chance alone often gives a perfect order. */
const LEAST_INSTANCES = 5;
/** Past this correlation of their logarithms, the classes merely follow the students. */
const MOST_ENTANGLED = 0.9;

export interface Explanation {
  /** Its label. */
  readonly solver: string;
  /** What is explained. */
  readonly measure: "time" | "primal gap";
  /** A feature, or a factor that is a number. */
  readonly feature: string;
  /** Spearman's rank correlation, from −1 to 1. */
  readonly correlation: number;
  /** Those behind it. Infeasible ones are left out. */
  readonly instances: number;
}

export interface Growth {
  /** Its label. */
  readonly solver: string;
  /** Time grows as the students to this power. */
  readonly students: Estimate;
  /** And as the classes to this power. Null unless they vary apart from the students. */
  readonly classes: Estimate | null;
  /** The share of the variance of log time that the fit explains. */
  readonly explained: number;
  /** Those behind it. Infeasible ones are left out. */
  readonly instances: number;
  /** Those on which a run met its limit or counts with it. They flatten the fit. */
  readonly stopped: number;
}

function bySolver(all: readonly Observation[]): [string, Observation[]][] {
  return [
    ...groupBy(
      all.filter(({ row, logSeconds }) => row.status !== "infeasible" && logSeconds !== null),
      ({ solver }) => solver.name,
    ),
  ];
}

/** A solver that always meets its limit has no time to explain. */
const hasTimes = (own: readonly Observation[]): boolean => own.some(({ stopped }) => stopped < 1);

export function explanationsIn(all: readonly Observation[]): Explanation[] {
  const features = [...new Set(all.flatMap(({ traits }) => Object.keys(traits)))].filter(
    (name) => name !== "instanceSeed",
  );
  return bySolver(all).flatMap(([solver, own]) =>
    (["time", "primal gap"] as const).flatMap((measure) =>
      features
        .flatMap((feature) => {
          const pairs = own
            .map(({ traits, row, logSeconds }) => [
              traits[feature],
              measure === "time" ? logSeconds : row.solvers[solver].primalGap,
            ])
            .filter((pair): pair is number[] => pair.every((value) => typeof value === "number"));
          if (pairs.length < LEAST_INSTANCES || (measure === "time" && !hasTimes(own))) return [];
          const correlation = rankCorrelation(
            pairs.map(([x]) => x),
            pairs.map(([, y]) => y),
          );
          return Number.isFinite(correlation) ? { solver, measure, feature, correlation, instances: pairs.length } : [];
        })
        .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation)),
    ),
  );
}

export function growthIn(all: readonly Observation[]): Growth[] {
  return bySolver(all).flatMap(([solver, own]) => {
    const [students, classes] = (["students", "classes"] as const).map((size) =>
      own.map(({ row }) => Math.log(row[size])),
    );
    if (own.length < LEAST_INSTANCES || new Set(students).size < 2 || !hasTimes(own)) return [];
    const isApart = new Set(classes).size > 1 && Math.abs(sampleCorrelation(students, classes)) < MOST_ENTANGLED;
    const { slopes, explained } = fitSlopes(
      isApart ? [students, classes] : [students],
      own.map(({ logSeconds }) => logSeconds!),
    );
    const stopped = own.filter((one) => one.stopped > 0).length;
    return { solver, students: slopes[0], classes: slopes[1] ?? null, explained, instances: own.length, stopped };
  });
}
