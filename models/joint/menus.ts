import { SeatPrices } from "../../core/cell-cost.js";
import {
  combinationsOf,
  type IndexedInstance,
  type IndexedLimit,
  sectionsAllowed,
  sharedLimits,
} from "../../core/indexed-instance.js";
import { extraPools } from "../../core/rooms.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import type { Group } from "../../instances/problem/numbering.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { type Branching, variablesOf, LinearModel, type Term, times } from "../linear/linear-model.js";
import { keepRoomRules } from "../teaching/sections.js";
import {
  classSizes,
  type Count,
  countFixedSets,
  fillRooms,
  keepTarget,
  type Kind,
  roundClasses,
  suits,
} from "./kinds.js";
// Both stages without slots: how many classes of each kind, and which students join them. Merging a course's three cells
// only pools movers and seats, so this bounds every plan with those kinds. In a large school the bound is usually met.

export interface MenuFormulation {
  readonly model: LinearModel;
  readonly branching: Branching;
  readonly counts: readonly Count[];
}

interface KindVariables extends Count {
  readonly flows: readonly { readonly combination: Group; readonly variable: number }[];
}

/** Sections of one course in rooms of one size. */
interface Sections {
  readonly room: number;
  readonly variable: number;
}

export function jointMenuModel(
  indexed: IndexedInstance,
  kinds: readonly Kind[],
  target: FixingTarget,
): MenuFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const combinations = combinationsOf(indexed);
  const counts = kinds.map((kind, i) => addKind(model, indexed, combinations, kind, i));
  const quotas = fillRooms(model, indexed, counts);
  keepTarget(model, counts, target);
  everyStudentFlows(model, combinations, counts);
  const bySet = [...groupBy(counts, ({ kind }) => kind.taught.join("_"))];
  // Only the cheap flows, which are the ones that a relaxation abuses.
  for (const [, alike] of bySet) roundFlows(model, indexed, alike, 1);
  if (counts.some(({ kind }) => kind.fixed.length > 0))
    for (const alike of groupBy(counts, ({ kind }) => kind.fixed.join()).values())
      roundFlows(model, indexed, alike, SLOT_COUNT);
  const sets = bySet.map(([name, alike]) => model.addTotal(`set_${name}`, variablesOf(alike), indexed.rooms.length));
  const extras = addExtraSections(model, indexed);
  const totals = range(indexed.courseCount).map((k) => priceCourse(model, indexed, counts, extras[k], k));
  const totalsOf = ({ courses }: IndexedLimit): Term[] => courses.map((k) => [1, totals[k]]);
  for (const limit of sharedLimits(indexed)) model.addRow("sections", totalsOf(limit), "<=", sectionsAllowed(limit));
  const fixedSets = countFixedSets(model, indexed, combinations, counts);
  return {
    model,
    counts,
    branching: {
      priorities: [fixedSets, totals, variablesOf(extras.flat()), sets, variablesOf(counts), []],
      slotTriples: [],
      quotas,
      decisive: variablesOf(counts),
    },
  };
}

/** A student pays a move for each chosen course that the home room does not teach. */
function addKind(
  model: LinearModel,
  indexed: IndexedInstance,
  combinations: readonly Group[],
  kind: Kind,
  i: number,
): KindVariables {
  const variable = model.addVariable(`n_${i}`, { upper: kind.rooms.length });
  const flows = combinations.flatMap((combination, c) => {
    if (!suits(combination, kind.fixed)) return [];
    const cost = combination.courses.filter((k) => !kind.taught.includes(k)).length;
    return {
      combination,
      variable: model.addVariable(`f_${c}_${i}`, { upper: combination.size, cost, integer: false }),
    };
  });
  classSizes(model, indexed, { kind, variable }, variablesOf(flows));
  return { kind, variable, flows };
}

function everyStudentFlows(model: LinearModel, combinations: readonly Group[], counts: readonly KindVariables[]): void {
  const byCombination = groupBy(
    counts.flatMap(({ flows }) => flows),
    ({ combination }) => combination,
  );
  for (const combination of combinations)
    model.addRow("students", times(1, variablesOf(byCombination.get(combination) ?? [])), "=", combination.size);
}

function roundFlows(
  model: LinearModel,
  indexed: IndexedInstance,
  alike: readonly KindVariables[],
  mostMoves: number,
): void {
  const cheap = alike.flatMap((count) =>
    count.flows.filter(({ variable }) => model.cost[variable] <= mostMoves).map((flow) => ({ ...flow, count })),
  );
  for (const [{ size }, flows] of groupBy(cheap, ({ combination }) => combination))
    roundClasses(
      model,
      indexed,
      size,
      variablesOf(flows),
      flows.map(({ count }) => count),
    );
}

/** By course, its sections in each pool of extra rooms. */
function addExtraSections(model: LinearModel, indexed: IndexedInstance): Sections[][] {
  const pools = extraPools(indexed);
  const extras = range(indexed.courseCount).map((k) =>
    pools.map((rooms) => ({
      room: rooms[0],
      variable: model.addVariable(`e_${rooms[0]}_${k}`, { upper: SLOT_COUNT * rooms.length }),
    })),
  );
  const inPool = (p: number): number[] => extras.map((own) => own[p].variable);
  pools.forEach(([room], p) => keepRoomRules(model, indexed.rooms[room], [inPool(p)]));
  pools.forEach((rooms, p) => model.addRow("extra", times(1, inPool(p)), "<=", SLOT_COUNT * rooms.length));
  return extras;
}

/** Teachers, seats and the closed form's penalties for one course, over all three slots. Returns its count of sections. */
function priceCourse(
  model: LinearModel,
  indexed: IndexedInstance,
  counts: readonly KindVariables[],
  extras: readonly Sections[],
  k: number,
): number {
  const [{ rooms, demand, mostSections }, prices] = [indexed, new SeatPrices(indexed)];
  const teaching = counts.filter(({ kind }) => kind.taught.includes(k));
  const sectionsOf = (among: readonly Count[]): Sections[] =>
    among.map(({ kind, variable }) => ({ room: kind.rooms[0], variable }));
  const sized = (among: readonly Sections[], side: "min" | "max"): Term[] =>
    among.map(({ room, variable }) => [rooms[room][side], variable]);
  const most = SLOT_COUNT * sum(rooms.map(({ min, max }) => min + max));
  const slack = (name: string, cost: number): number =>
    model.addVariable(`${name}_${k}`, { upper: most, cost, integer: false });

  // Sections claim their home takers, and at least their min.
  const claims = [...groupBy(teaching, ({ kind }) => kind.taught.join("_"))].map(([name, alike]): Term => {
    const claim = slack(`claim_${name}`, 0);
    const takers = alike.flatMap(({ flows }) => flows.filter(({ combination }) => combination.courses.includes(k)));
    model.addRow("claim", [[-1, claim], ...sized(sectionsOf(alike), "min")], "<=", 0);
    model.addRow("claim", [[-1, claim], ...times(1, variablesOf(takers))], "<=", 0);
    return [1, claim];
  });
  const sections = [...sectionsOf(teaching), ...extras];
  model.addRow("seats", sized(sections, "max"), ">=", demand[k]);
  model.addRow(
    "unfilled",
    [...claims, ...sized(extras, "min"), [-1, slack("unfilled", prices.unfilled)]],
    "<=",
    demand[k],
  );
  model.addRow("short", [...sized(sections, "min"), [-1, slack("short", prices.short)]], "<=", demand[k]);
  return model.addTotal(`m_${k}`, variablesOf(sections), mostSections[k]);
}
