import { combinationsOf, type IndexedInstance } from "../../core/indexed-instance.js";
import { adminPools, courseSetsOf } from "../../core/rooms.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import type { Group } from "../../instances/problem/numbering.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import { groupBy, sum } from "../../support/arrays.js";
import { fixableSets, leastSize } from "../admin/grouped.js";
import { type Branching, variablesOf, type LinearModel, type Term, times } from "../linear/linear-model.js";
// What the joint models count: classes of a kind, and sections in extra rooms.

/** Classes in like rooms that teach the same courses and fix the same. A class need not be taught what it fixes. */
export interface Kind {
  readonly rooms: readonly number[];
  /** In slot order where the model has slots. */
  readonly taught: readonly number[];
  readonly fixed: readonly number[];
}

/** The variable that counts the classes of a kind. */
export interface Count {
  readonly kind: Kind;
  readonly variable: number;
}

/** Every kind that a plan might need, with its courses in ascending order. */
export function kindsOf(indexed: IndexedInstance, target: FixingTarget): Kind[] {
  return choicesOf(indexed, target).flatMap(({ rooms, menus, fixable }) =>
    menus.flatMap((taught) => fixable.map((fixed) => ({ rooms, taught, fixed }))),
  );
}

/** How many kinds there are, and pairs of a kind and a combination that may join it, without listing either. */
export function countKinds(indexed: IndexedInstance, target: FixingTarget): { kinds: number; flows: number } {
  const [choices, combinations] = [choicesOf(indexed, target), combinationsOf(indexed)];
  const suited = (fixed: readonly number[]): number => combinations.filter((one) => suits(one, fixed)).length;
  return {
    kinds: sum(choices.map(({ menus, fixable }) => menus.length * fixable.length)),
    flows: sum(choices.map(({ menus, fixable }) => menus.length * sum(fixable.map(suited)))),
  };
}

/** For each set of like rooms, what its classes may be taught and what they may fix. */
function choicesOf(
  indexed: IndexedInstance,
  target: FixingTarget,
): { rooms: readonly number[]; menus: number[][]; fixable: number[][] }[] {
  const pools = adminPools(indexed);
  // No class can fall further below three fixed subjects than all classes do together.
  const lacking = SLOT_COUNT * pools.flat().length - target.fixedSubjects;
  const fixable = fixableSets(indexed, Math.max(target.leastFixed, SLOT_COUNT - lacking, 0)).filter(
    ({ length }) =>
      target.fixedSubjects > 0 ||
      length === target.leastFixed ||
      (length === SLOT_COUNT && target.threeSubjectClasses > 0),
  );
  const combinations = combinationsOf(indexed);
  const students = fixable.map((fixed) => takersOf(combinations, fixed));
  return pools.map((rooms) => ({
    rooms,
    menus: courseSetsOf(indexed.rooms[rooms[0]]),
    fixable: fixable.filter((_, f) => students[f] >= indexed.rooms[rooms[0]].min),
  }));
}

export function suits({ courses }: Group, fixed: readonly number[]): boolean {
  return fixed.every((k) => courses.includes(k));
}

function takersOf(combinations: readonly Group[], fixed: readonly number[]): number {
  return sum(combinations.filter((one) => suits(one, fixed)).map(({ size }) => size));
}

export function isTaughtWhatItFixes({ taught, fixed }: Kind): boolean {
  return fixed.every((k) => taught.includes(k));
}

/** Σ n = the number of rooms, for each set of like rooms. */
export function fillRooms(model: LinearModel, indexed: IndexedInstance, counts: readonly Count[]): Branching["quotas"] {
  const byPool = groupBy(counts, ({ kind }) => kind.rooms[0]);
  const quotas = adminPools(indexed).map((rooms) => ({
    variables: variablesOf(byPool.get(rooms[0]) ?? []),
    total: rooms.length,
  }));
  for (const { variables, total } of quotas) model.addRow("rooms", times(1, variables), "=", total);
  return quotas;
}

export function keepTarget(model: LinearModel, counts: readonly Count[], target: FixingTarget): void {
  const perClass = (valueOf: (fixed: number) => number): Term[] =>
    counts.map(({ kind, variable }) => [valueOf(kind.fixed.length), variable]);
  if (target.fixedSubjects > 0) model.addRow("fixed", perClass(Number), ">=", target.fixedSubjects);
  const threes = perClass((fixed) => Number(fixed === SLOT_COUNT));
  if (target.threeSubjectClasses > 0) model.addRow("three", threes, ">=", target.threeSubjectClasses);
}

/** min · n ≤ the students in classes of the kind ≤ max · n. */
export function classSizes(
  model: LinearModel,
  indexed: IndexedInstance,
  count: Count,
  members: readonly number[],
): void {
  const [room] = count.kind.rooms;
  model.addRow("least", [...times(1, members), [-leastSize(indexed, room, count.kind), count.variable]], ">=", 0);
  model.addRow("most", [...times(1, members), [-indexed.rooms[room].max, count.variable]], "<=", 0);
}

/**
 * Of s students, at most min(s, max · n) are in n classes. With s = a · max + r, rounding gives  a (max − r) + r · n,
 * which keeps a sliver of a class from taking in the last r.
 */
export function roundClasses(
  model: LinearModel,
  indexed: IndexedInstance,
  students: number,
  members: readonly number[],
  counts: readonly Count[],
): void {
  const max = counts.reduce((most, { kind }) => Math.max(most, indexed.rooms[kind.rooms[0]].max), 1);
  const rest = students % max;
  if (rest > 0 && members.length > 0)
    model.addRow(
      "round",
      [...times(1, members), ...times(-rest, variablesOf(counts))],
      "<=",
      Math.floor(students / max) * (max - rest),
    );
}

/** By set of fixed subjects, its classes: no more than the students who share it can fill. These make good branches. */
export function countFixedSets(
  model: LinearModel,
  indexed: IndexedInstance,
  combinations: readonly Group[],
  counts: readonly Count[],
): number[] {
  const fixing = counts.filter(({ kind }) => kind.fixed.length > 0);
  return [...groupBy(fixing, ({ kind }) => kind.fixed.join("_"))].map(([name, alike]) => {
    const students = takersOf(combinations, alike[0].kind.fixed);
    const least = alike.reduce((size, { kind }) => Math.min(size, leastSize(indexed, kind.rooms[0], kind)), Infinity);
    return model.addTotal(
      `fix_${name}`,
      variablesOf(alike),
      Math.min(indexed.rooms.length, Math.floor(students / least)),
    );
  });
}
