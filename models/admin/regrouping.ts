// Stage 1 with stage 2 in view: among groupings that fix as many subjects, the one with the lowest slot-free cost.
// A kind of class here is its fixed subjects together with the three that its room teaches.
import { objectiveStep, roomPools, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SLOTS } from "../../instances/problem/instance.js";
import { subsetsOf } from "../../instances/problem/subjects.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { type Branching, type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
import {
  addClassKinds,
  type ClassKind,
  fixableSets,
  formClasses,
  type FormedClass,
  type KindColumns,
  leastSize,
  perClass,
} from "./grouped.js";

/** What a grouping must keep of the admin optimum. */
export interface GroupingTarget {
  readonly leastFixed: number;
  readonly fixedSubjects: number;
  readonly threeSubjectClasses: number;
}

export interface TaughtKind extends ClassKind {
  readonly taught: readonly number[];
}

export interface RegroupingFormulation extends Formulation<FormedClass<TaughtKind>[]> {
  /** The model leaves flows continuous, which is quicker; branching on the last columns here makes them whole. */
  readonly branching: Branching;
  /** Makes the kinds of an earlier grouping's mixed classes dearer, so that the next solve finds another. */
  discourage(classes: readonly FormedClass<TaughtKind>[]): void;
}

export function regroupingModel(indexed: IndexedInstance, target: GroupingTarget): RegroupingFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const triples = subsetsOf(range(indexed.subjectCount), SLOTS);
  // No class can fall further below three fixed subjects than all classes do together.
  const lacking = SLOTS * indexed.rooms.filter(({ admin }) => admin).length - target.fixedSubjects;
  const isRequiredAnywhere = indexed.rooms.some(({ admin, required }) => admin && required.length > 0);
  const kinds = addClassKinds(
    model,
    indexed,
    fixableSets(indexed, Math.max(target.leastFixed, SLOTS - lacking)).flatMap((fixed) =>
      triples
        .filter((taught) => isRequiredAnywhere || fixed.every((k) => taught.includes(k)))
        .map((taught) => ({ fixed, taught })),
    ),
  );
  keepTarget(model, kinds, target);
  const counts = countFixedSets(model, indexed, kinds);
  for (const kind of kinds) tightenFlows(model, indexed, kind);
  for (const { kind, classes, flows } of kinds) {
    for (const { combination, column } of flows)
      model.cost[column] = combination.subjects.filter((k) => !kind.taught.includes(k)).length;
    for (const { rooms, column } of classes)
      if (!indexed.rooms[rooms[0]].required.every((k) => kind.taught.includes(k))) model.upper[column] = 0;
  }
  const extras = addExtraSections(model, indexed);
  const totals = range(indexed.subjectCount).map((k) => priceSubject(model, indexed, kinds, extras, k));
  const columnsOf = (entries: readonly { column: number }[]): number[] => entries.map(({ column }) => column);
  const sections = columnsOf([...kinds.flatMap(({ classes }) => classes), ...extras.flat()]);

  return {
    model,
    branching: {
      priorities: [counts, totals, sections, columnsOf(kinds.flatMap(({ flows }) => flows))],
      slotTriples: [],
    },
    decode: (values) => formClasses(indexed, kinds, values),
    discourage(formed) {
      for (const { kind, classes } of kinds)
        if (kind.fixed.length < SLOTS && formed.some((one) => one.kind === kind))
          for (const { column } of classes) model.cost[column] += 3;
    },
  };
}

function keepTarget(model: LinearModel, kinds: readonly KindColumns[], target: GroupingTarget): void {
  model.addRow(
    "fixed",
    perClass(kinds, ({ fixed }) => fixed.length),
    ">=",
    target.fixedSubjects,
  );
  model.addRow(
    "three",
    perClass(kinds, ({ fixed }) => (fixed.length === SLOTS ? 1 : 0)),
    ">=",
    target.threeSubjectClasses,
  );
}

/** n[F] = Σ_S c[F,S], at most what the students who share F can fill. These make the best branches. */
function countFixedSets(model: LinearModel, indexed: IndexedInstance, kinds: readonly KindColumns[]): number[] {
  return [...groupBy(kinds, ({ kind }) => kind.fixed).values()].map((alike) => {
    const [{ kind, classes, flows }] = alike;
    const students = sum(flows.map(({ combination }) => combination.size));
    const least = Math.min(...classes.map(({ rooms }) => leastSize(indexed, rooms[0], kind)));
    const count = model.addColumn(`n_${model.columnCount}`, {
      upper: Math.min(indexed.rooms.length, Math.floor(students / least)),
    });
    model.addRow("kind", [[-1, count], ...perClass(alike, () => 1)], "=", 0);
    return count;
  });
}

/** f[C,F,S] ≤ students[C] · c[F,S]: a sliver of a class must not take in the whole of a small combination. */
function tightenFlows(model: LinearModel, indexed: IndexedInstance, { classes, flows }: KindColumns): void {
  for (const { combination, column } of flows) {
    model.integer[column] = false;
    if (combination.size < indexed.rooms[classes[0].rooms[0]].max)
      model.addRow(
        "open",
        [
          [1, column],
          ...times(
            -combination.size,
            classes.map((one) => one.column),
          ),
        ],
        "<=",
        0,
      );
  }
}

interface SectionCount {
  readonly rooms: readonly number[];
  readonly column: number;
}

/** By subject, its sections in each pool of extra rooms. */
function addExtraSections(model: LinearModel, indexed: IndexedInstance): SectionCount[][] {
  const pools = roomPools(indexed).filter(([room]) => !indexed.rooms[room].admin);
  const extras = range(indexed.subjectCount).map((k) =>
    pools.map((rooms, p) => {
      const limits = { lower: indexed.rooms[rooms[0]].required.includes(k) ? 1 : 0, upper: SLOTS * rooms.length };
      return { rooms, column: model.addColumn(`e_${p}_${k}`, limits) };
    }),
  );
  pools.forEach((rooms, p) =>
    model.addRow(
      "extra",
      extras.map((counts) => [1, counts[p].column]),
      "<=",
      SLOTS * rooms.length,
    ),
  );
  return extras;
}

/** Teachers, seats and the closed form's penalties for one subject, over all three slots. Returns its count of sections. */
function priceSubject(
  model: LinearModel,
  indexed: IndexedInstance,
  kinds: readonly KindColumns<TaughtKind>[],
  extras: SectionCount[][],
  k: number,
): number {
  const { demand, teachers, shortfallWeight: weight } = indexed;
  const teaching = kinds.filter(({ kind }) => kind.taught.includes(k));
  const sections = [...teaching.flatMap(({ classes }) => classes), ...extras[k]];
  const sized = (counts: readonly SectionCount[], side: "min" | "max"): Term[] =>
    counts.map(({ rooms, column }) => [indexed.rooms[rooms[0]][side], column]);
  const slack = (name: string, cost: number): number =>
    model.addColumn(`${name}_${k}`, { upper: 1e6, cost, integer: false });

  const count = model.addColumn(`m_${k}`, { upper: SLOTS * teachers[k] });
  model.addRow(
    "total",
    [
      [-1, count],
      ...times(
        1,
        sections.map(({ column }) => column),
      ),
    ],
    "=",
    0,
  );
  model.addRow("seats", sized(sections, "max"), ">=", demand[k]);
  model.addRow("short", [...sized(sections, "min"), [-1, slack("short", Math.max(weight - 1, 0))]], "<=", demand[k]);

  // A class that fixes the subject claims all its students. The others, taken together, claim at least their min.
  const homeTakers = (among: readonly KindColumns[]): Term[] =>
    among.flatMap(({ flows }) =>
      flows.flatMap(({ combination, column }): Term[] => (combination.subjects.includes(k) ? [[1, column]] : [])),
    );
  const unfixed = teaching.filter(({ kind }) => !kind.fixed.includes(k));
  const claimed = [
    ...homeTakers(teaching.filter(({ kind }) => kind.fixed.includes(k))),
    ...sized([...unfixed.flatMap(({ classes }) => classes), ...extras[k]], "min"),
  ];
  model.addRow("unfilled", [...claimed, [-1, slack("unfilled", Math.min(weight, 1))]], "<=", demand[k]);
  return count;
}
