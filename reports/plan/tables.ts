import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { sectionsOf, summarisePlan } from "../../instances/checker/sections.js";
import { limitsOf } from "../../instances/problem/courses.js";
import { type Instance, type Plan, roomTitle, SLOT_COUNT } from "../../instances/problem/instance.js";
import { entryOf, groupBy, range } from "../../support/arrays.js";
import { type Cell, NONE, number, type Table } from "../content/table.js";
import type { Labels } from "./labels.js";

/** The paper's Table 2: each room and slot with its subject, its size and the number of other classes in it. `duties` adds its teacher. */
export function sectionTable(instance: Instance, plan: Plan, labels: Labels, duties?: Plan["offerings"]): Table {
  const byRoom = groupBy(sectionsOf(instance, plan), ({ room }) => room);
  const cellsOf = (room: Instance["rooms"][number], slot: number): Cell[] => {
    const section = byRoom.get(room)?.find((candidate) => candidate.slot === slot);
    if (!section) return [NONE.figure, NONE, NONE, ...(duties ? [NONE.figure] : [])];
    return [
      labels.courseName(section) + (section.detachable ? " *" : ""),
      number(section.students.length),
      number(section.sources.length),
      ...(duties ? [entryOf(duties, room.id)?.[slot] ?? labels.nobody] : []),
    ];
  };
  return {
    id: "sections",
    title: labels.grid,
    columns: [
      { head: labels.room },
      ...range(SLOT_COUNT).flatMap((slot) =>
        [labels.subject, labels.size, labels.sources, ...(duties ? [labels.teacher] : [])].map((head) => ({
          head,
          group: labels.slot(slot),
        })),
      ),
    ],
    rows: instance.rooms.map((room) => [roomTitle(room), ...range(SLOT_COUNT).flatMap((slot) => cellsOf(room, slot))]),
    notes: [labels.freeNote],
  };
}

export function teacherTable(instance: Instance, plan: Plan, labels: Labels): Table {
  const limits = limitsOf(instance);
  const hasCaps = limits.some(({ sections }) => sections < Infinity);
  const heads = [labels.subject, labels.available, labels.atOnce, labels.atOnceDetached];
  return {
    id: "teachers",
    title: labels.teachers,
    columns: [...heads, ...(hasCaps ? [labels.sectionCount, labels.mostSections] : [])].map((head) => ({ head })),
    rows: summarisePlan(instance, plan).teachersAtOnce.map(({ planned, detached, sections }, l) => [
      labels.courseName(limits[l]),
      ...[limits[l].teachers, planned, detached, ...(hasCaps ? [sections, limits[l].sections] : [])].map((count) =>
        number(count < Infinity ? count : null),
      ),
    ]),
    notes: [],
  };
}

export function classTable(instance: Instance, labels: Labels): Table {
  const order = instance.subjects.map(({ id }) => id);
  return {
    id: "classes",
    title: labels.classes,
    columns: [labels.class, labels.size, labels.fixed].map((head) => ({ head })),
    rows: checkClasses(instance).classes.map(({ id, size, fixed, tiers = {} }) => [
      id,
      number(size),
      order
        .filter((k) => fixed.includes(k))
        .map((subject) => labels.courseName({ subject, tier: entryOf(tiers, subject) ?? null }))
        .join(", ") || NONE.figure,
    ]),
    notes: [],
  };
}

/** A plan's headline figures, recounted by the checker. */
export function planFacts(
  instance: Instance,
  plan: Plan,
  { status, bound, mixedBound = null }: { status: string; bound: number | null; mixedBound?: number | null },
  labels: Labels,
): [string, string][] {
  const { objective, moves, shortfall } = checkPlan(instance, plan);
  const summary = summarisePlan(instance, plan);
  const figures: [string, number | null][] = [
    [labels.objective, objective],
    [labels.bound, status === "optimal" ? null : bound],
    [labels.moves, moves],
    [labels.shortfall, shortfall],
    [labels.mixed, summary.mixedSections],
    [mixedBound === summary.mixedSections ? labels.fewestMixed : labels.mixedBound, mixedBound],
    [labels.maxSources, summary.maxSources],
    [labels.extraRooms, summary.extraRoomsUsed],
    [labels.detachable, summary.detachableSections],
  ];
  return [
    [labels.status, status === "optimal" ? labels.optimal : labels.feasible],
    ...figures.flatMap(([label, value]): [string, string][] => (value === null ? [] : [[label, number(value).figure]])),
  ];
}
