import { classIdsOf, formClasses } from "../../core/classes.js";
import { combinationsOf, type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { adminPools } from "../../core/rooms.js";
import { coursesOf } from "../../instances/problem/courses.js";
import { type Instance, SLOT_COUNT } from "../../instances/problem/instance.js";
import { type Group, groupsByStudent, maskOf } from "../../instances/problem/numbering.js";
import { subsetsOf } from "../../instances/problem/subjects.js";
import { forStageOne } from "../../instances/problem/whole.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import { Positions } from "../linear/positions.js";
import { variablesOf, type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
// The grouped admin-class model: count the classes of each kind, and let students flow to the kinds that suit them.

/** What the classes of one kind have in common: the courses that they fix. */
export interface ClassKind {
  readonly fixed: readonly number[];
}

export interface KindVariables {
  readonly kind: ClassKind;
  /** For each set of like rooms, how many of them hold a class of this kind. */
  readonly classes: readonly { readonly rooms: readonly number[]; readonly variable: number }[];
  /** For each combination that includes the fixed subjects, how many of its students join such classes. */
  readonly flows: readonly { readonly combination: number; readonly variable: number }[];
}

/** A subject's id or, for a tiered one, its id and its tier's. */
export type CourseId = string | readonly [subject: string, tier: string];

/** Each function gives a variable. A solution is the id of each student's room, in the students' order. */
export interface GroupedAdminModel extends Formulation<string[]> {
  /** The sets of courses that a class could fix, since some student chose them together. The empty set is one. */
  readonly fixable: readonly (readonly CourseId[])[];
  /** How many classes fix this set, among the admin rooms that are like this one. */
  classes(fixed: readonly CourseId[], room: string): number;
  /** How many students of this student's combination join classes that fix this set. */
  joiners(fixed: readonly CourseId[], student: string): number;
  /** @internal */
  readonly kinds: readonly KindVariables[];
}

const LEGEND = {
  c: ["classes that fix the courses, in these like rooms", "kind", "pool"],
  f: ["students of the combination in classes that fix the courses", "combination", "kind"],
} as const;

/** Stage 1 with head-counts, which leave it no symmetry. It is what `classes` solves. Every class fixes `leastFixed` courses or more. */
export function groupedAdminModel(instance: Instance, { leastFixed = 0 } = {}): GroupedAdminModel {
  const indexed = indexInstance(forStageOne(instance));
  const model = new LinearModel("max", 1);
  const kinds = addClassKinds(
    model,
    indexed,
    fixableSets(indexed, leastFixed).map((fixed) => ({ fixed })),
  );
  for (const [fixed, variable] of perClass(kinds, (kind) => kind.fixed.length)) model.cost[variable] = fixed;

  const [at, courses] = [new Positions(instance), coursesOf(instance)];
  const combinationOf = groupsByStudent(combinationsOf(indexed));
  const kindOf = (fixed: readonly CourseId[]): KindVariables | undefined => {
    const mask = maskOf(fixed.map((id) => (typeof id === "string" ? at.course(id) : at.course(...id))));
    return kinds.find(({ kind }) => maskOf(kind.fixed) === mask);
  };
  const found = (counts: { variable: number } | undefined, fixed: readonly CourseId[], id: string): number => {
    if (!counts) throw new Error(`no class with ${quote(id)} can fix ${fixed.join(", ")}`);
    return counts.variable;
  };
  return {
    model: model.explain(LEGEND),
    kinds,
    decode: (values) => classIdsOf(instance, classesOf(indexed, kinds, values)),
    fixable: kinds.map(({ kind }) =>
      kind.fixed.map((k) => courses[k]).map(({ subject, tier }): CourseId => (tier ? [subject, tier] : subject)),
    ),
    classes: (fixed, room) =>
      found(
        kindOf(fixed)?.classes.find(({ rooms }) => rooms.includes(at.room(room))),
        fixed,
        room,
      ),
    joiners: (fixed, student) =>
      found(
        kindOf(fixed)?.flows.find(({ combination }) => combination === combinationOf[at.student(student)]),
        fixed,
        student,
      ),
  };
}

/** The sets of at least `leastFixed` courses that some student chose together. */
export function fixableSets(indexed: IndexedInstance, leastFixed: number): number[][] {
  const sizes = range(SLOT_COUNT + 1).slice(leastFixed);
  const sets = combinationsOf(indexed).flatMap(({ courses }) => sizes.flatMap((size) => subsetsOf(courses, size)));
  return [...new Map(sets.map((set) => [maskOf(set), set])).values()];
}

/** The terms of Σ over classes of `valueOf(their kind)`. */
export function perClass(kinds: readonly KindVariables[], valueOf: (kind: ClassKind) => number): Term[] {
  return kinds.flatMap(({ kind, classes }) => classes.map(({ variable }): Term => [valueOf(kind), variable]));
}

function addClassKinds(model: LinearModel, indexed: IndexedInstance, kinds: readonly ClassKind[]): KindVariables[] {
  const combinations = combinationsOf(indexed);
  const likeRooms = adminPools(indexed);
  const variables = kinds.map((kind, f) => ({
    kind,
    classes: likeRooms.map((rooms, q) => ({
      rooms,
      variable: model.addVariable(`c_${f}_${q}`, { upper: rooms.length }),
    })),
    flows: combinations.flatMap((combination, c) =>
      kind.fixed.every((k) => combination.courses.includes(k))
        ? { combination: c, variable: model.addVariable(`f_${c}_${f}`, { upper: combination.size }) }
        : [],
    ),
  }));
  everyRoomHasOneKind(model, variables, likeRooms);
  everyStudentFlows(model, combinations, variables);
  for (const kind of variables) classSizes(model, indexed, kind);
  return variables;
}

/** Σ_F c[F,q] = the number of rooms like q. */
function everyRoomHasOneKind(
  model: LinearModel,
  kinds: readonly KindVariables[],
  likeRooms: readonly number[][],
): void {
  const classesIn = (q: number): number[] => kinds.map(({ classes }) => classes[q].variable);
  likeRooms.forEach((rooms, q) => model.addRow("rooms", times(1, classesIn(q)), "=", rooms.length));
}

/** Σ_F f[C,F] = the students who chose C. */
function everyStudentFlows(model: LinearModel, combinations: readonly Group[], kinds: readonly KindVariables[]): void {
  const flows = kinds.flatMap((kind) => kind.flows);
  for (const [c, own] of groupBy(flows, (flow) => flow.combination))
    model.addRow("students", times(1, variablesOf(own)), "=", combinations[c].size);
}

/** Σ_q min[q] c[F,q] ≤ Σ_C f[C,F] ≤ Σ_q max[q] c[F,q]. */
function classSizes(model: LinearModel, indexed: IndexedInstance, { kind, classes, flows }: KindVariables): void {
  const students = flows.map(({ variable }): Term => [1, variable]);
  const least = classes.map(({ rooms, variable }): Term => [-leastSize(indexed, rooms[0], kind), variable]);
  const most = classes.map(({ rooms, variable }): Term => [-indexed.rooms[rooms[0]].max, variable]);
  model.addRow("least", [...students, ...least], ">=", 0);
  model.addRow("most", [...students, ...most], "<=", 0);
  // A room with no seats can hold only the empty class, which fixes nothing.
  for (const { rooms, variable } of classes)
    if (leastSize(indexed, rooms[0], kind) > indexed.rooms[rooms[0]].max) model.upper[variable] = 0;
}

/** An empty class fixes nothing, so a class that fixes something needs a student even where min is 0. */
export function leastSize(indexed: IndexedInstance, room: number, kind: ClassKind): number {
  return Math.max(indexed.rooms[room].min, kind.fixed.length > 0 ? 1 : 0);
}

/** Shares each kind's students among its classes, as evenly as the size ranges allow and combination by combination. */
function classesOf(
  indexed: IndexedInstance,
  kinds: readonly KindVariables[],
  values: ArrayLike<number>,
): IndexedInstance {
  const free = adminPools(indexed);
  const placements = kinds.flatMap(({ kind, classes, flows }) => {
    const rooms = classes.flatMap(({ variable }, q) => free[q].splice(0, Math.round(values[variable])));
    const waiting = flows.flatMap(({ combination, variable }) => range(Math.round(values[variable])).fill(combination));
    const sizes = rooms.map((r) => leastSize(indexed, r, kind));
    for (let left = waiting.length - sum(sizes); left > 0; left--) {
      const open = range(rooms.length).filter((i) => sizes[i] < indexed.rooms[rooms[i]].max);
      sizes[open.reduce((smallest, i) => (sizes[i] < sizes[smallest] ? i : smallest))]++;
    }
    return rooms.flatMap((room, i) =>
      waiting.splice(0, sizes[i]).map((combination) => ({ combination, room, students: 1 })),
    );
  });
  return formClasses(indexed, placements, [...new Set(placements.map(({ room }) => room))]).indexed;
}
