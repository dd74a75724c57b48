// The steps in a track's time, quality and proofs, and the commits at which they lie.
import { mean } from "simple-statistics";
import { groupBy, sum } from "../../support/arrays.js";
import { meanOf } from "../measures/statistics.js";
import { findSteps, flickerOf, isStill, noiseOf, type StepRule } from "../measures/steps.js";
import { logOf, type Part, type Score, type Track } from "./tracks.js";

export interface Change {
  /** The first measured commit of the new level. */
  readonly commit: string;
  readonly solver: string;
  readonly kind: "time" | "quality";
  readonly direction: "worse" | "better";
  readonly measure: keyof typeof MEASURES;
  /** The mean levels on either side: CPU seconds, the primal gap, instances proved, or runs that failed. */
  readonly before: number;
  readonly after: number;
  /** The last measured commit of the old level. */
  readonly since: string;
  /** The commits between the two, any of which may be the cause. Null if that is not known. */
  readonly unmeasured: number | null;
  readonly dirty: boolean;
  readonly subject: string;
  /** Those that changed most, with their own levels. */
  readonly instances: readonly { readonly instance: string; readonly before: number; readonly after: number }[];
  readonly machine: string;
  readonly workload: string;
}

interface Measure {
  readonly rule: StepRule;
  /** Higher is worse in both. */
  of(score: Score): number | null;
  ofPart(part: Part): number | null;
  /** Back to the unit of `before` and `after`. */
  shown(value: number): number;
}

const USUAL_TIME_NOISE = 0.05;
const TIME_RULE = { least: Math.log(1.15), leastAlone: Math.log(1.5) };
const COUNT_RULE = { least: 0.5, leastAlone: 0.5 };
/** Other seeds give another gap, so a step must pass this many of their standard errors. */
const SEED_ERRORS = 2.5;
const INSTANCES_NAMED = 3;

const MEASURES = {
  failures: {
    rule: COUNT_RULE,
    of: ({ failures }) => failures,
    ofPart: ({ runs }) => runs.filter(({ failed }) => failed).length,
    shown: Number,
  },
  proofs: { rule: COUNT_RULE, of: ({ proved }) => -proved, ofPart: ({ proved }) => -proved, shown: Math.abs },
  gap: {
    rule: { least: 0.005, leastAlone: 0.005 },
    of: ({ gap, cpuSeconds }) => (cpuSeconds === null ? null : gap),
    ofPart: ({ gaps }) => meanOf(gaps),
    shown: Number,
  },
  time: {
    rule: TIME_RULE,
    of: ({ cpuSeconds }) => (cpuSeconds === null ? null : logOf(cpuSeconds)),
    ofPart: ({ seconds }) => (seconds.length > 0 ? logOf(mean([...seconds])) : null),
    shown: Math.exp,
  },
} satisfies Record<string, Measure>;

/** One solver at one commit, however often that was measured. */
interface Point {
  readonly entry: Track["entries"][number];
  readonly scores: readonly Score[];
}

/** In the order of their commits. */
export function changesIn({ entries }: Track): Change[] {
  const all = entries.flatMap((entry, i) =>
    entry.scores.map((score) => ({ entry, score, key: entry.dirty ? i : entry.commit })),
  );
  const changes = [...groupBy(all, ({ score }) => score.solver).values()].flatMap((own) => {
    const points = [...groupBy(own, ({ key }) => key).values()].map((same) => ({
      entry: same[0].entry,
      scores: same.map(({ score }) => score),
    }));
    const found = (Object.keys(MEASURES) as Change["measure"][]).flatMap((measure) => changesOf(measure, points));
    // A crash changes everything else too.
    const spanOf = ({ change, entry }: (typeof found)[number]): string => `${change.since} ${entries.indexOf(entry)}`;
    const crashes = found.filter(({ change }) => change.measure === "failures").map(spanOf);
    return found.filter((one) => one.change.measure === "failures" || !crashes.includes(spanOf(one)));
  });
  return changes.sort((a, b) => entries.indexOf(a.entry) - entries.indexOf(b.entry)).map(({ change }) => change);
}

function changesOf(measure: Change["measure"], all: readonly Point[]): { change: Change; entry: Point["entry"] }[] {
  const { rule, of, ofPart, shown }: Measure = MEASURES[measure];
  const points = all.filter(({ scores }) => scores.some((score) => of(score) !== null));
  const values = points.map(({ scores }) => mean(scores.flatMap((score) => of(score) ?? [])));
  const meetsLimits = points.some(({ scores }) => scores.some(({ timeOuts }) => timeOuts > 0));
  let noise = measure === "time" ? noiseOf(values, USUAL_TIME_NOISE) : isStill(values) ? 0 : noiseOf(values);
  if (measure === "gap" && meetsLimits) noise = flickerOf(values);
  return findSteps(values, noise, rule).flatMap(({ from, at, to }) => {
    const sides = [points.slice(from, at), points.slice(at, to)].map((side) => side.flatMap(({ scores }) => scores));
    const [before, after] = [mean(values.slice(from, at)), mean(values.slice(at, to))];
    const sign = Math.sign(after - before);
    const parts = sides.map((scores) =>
      groupBy(
        scores.flatMap((score) => score.parts),
        ({ instance }) => instance,
      ),
    );
    const moved = [...parts[0].keys()]
      .flatMap((instance) => {
        const own = parts.map((side) => side.get(instance) ?? []);
        const [was, is] = own.map((side) => meanOf(side.flatMap((part) => ofPart(part) ?? [])));
        return was === null || is === null || sign * (is - was) <= 1e-9 ? [] : { instance, was, is, parts: own.flat() };
      })
      .sort((a, b) => sign * (b.is - b.was - (a.is - a.was)));
    const isAlone = Math.min(at - from, to - at) === 1;
    if (measure === "proofs" && moved.every((one) => isAtTheLimit(one.parts))) return [];
    // How far a run gets within its limit depends on the machine, so one commit alone shows nothing.
    if (
      measure === "gap" &&
      isAlone &&
      Math.abs(after - before) < 0.05 &&
      moved.some((one) => one.parts.some(hasTimedOut))
    )
      return [];
    const seedVariance = sum(sides.map((scores) => mean(scores.map(({ gapVariance }) => gapVariance))));
    if (measure === "gap" && Math.abs(after - before) < SEED_ERRORS * Math.sqrt(seedVariance)) return [];

    const [last, { entry }] = [points[at - 1].entry, points[at]];
    const isNext = entry.parent === last.commit || entry.commit === last.commit;
    const between = entry.depth! - last.depth! - 1;
    const change: Change = {
      commit: entry.commit,
      solver: sides[1][0].solver,
      kind: measure === "time" ? "time" : "quality",
      direction: sign > 0 ? "worse" : "better",
      measure,
      before: shown(before),
      after: shown(after),
      since: last.commit,
      // Uncommitted changes come after their commit, which is then unmeasured too.
      unmeasured: isNext ? Number(entry.dirty && entry.commit !== last.commit) : between > 0 ? between : null,
      dirty: entry.dirty,
      subject: entry.subject,
      instances: moved
        .slice(0, INSTANCES_NAMED)
        .map(({ instance, was, is }) => ({ instance, before: shown(was), after: shown(is) })),
      machine: entry.machine,
      workload: entry.workload,
    };
    return { change, entry };
  });
}

const hasTimedOut = ({ runs }: Part): boolean => runs.some(({ timedOut }) => timedOut);

/** Its proofs took over half as long as its time-outs, so noise decides which it is. */
function isAtTheLimit(parts: readonly Part[]): boolean {
  const [proofs, lost] = [true, false].map((side) => parts.filter(({ proved }) => proved === side));
  const timeOf = (some: readonly Part[]): number => meanOf(some.flatMap(({ seconds }) => seconds)) ?? 0;
  return lost.every(hasTimedOut) && timeOf(proofs) > timeOf(lost) / 2;
}
