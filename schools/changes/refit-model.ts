// Fitting students into a published plan. Those who keep their rooms are constants of the model; whoever is seated anew
// is counted as in the grouped model, by a table of slots and courses for each class and combination.
import { courseNumbers, coursesOf, covers, limitsOf } from "../../instances/problem/courses.js";
import {
  ALL_SLOTS,
  forbiddenIn,
  hasFreeSections,
  type Instance,
  SLOT_COUNT,
} from "../../instances/problem/instance.js";
import { objectiveStep, shortfallWeightOf } from "../../instances/problem/weight.js";
import { type FreeCandidate, ruledCandidates } from "../../instances/problem/whole.js";
import { LinearModel, type Term, times } from "../../models/linear/linear-model.js";
import { groupBy, sum } from "../../support/arrays.js";

/** Students of one class and combination, who all had the same rooms. */
export interface Cohort {
  readonly home: number;
  /** In rising order. */
  readonly courses: readonly number[];
  readonly size: number;
  /** By slot. Null for those who must be seated anew. */
  readonly route: readonly number[] | null;
  /** Whether seating one of them anew counts as a disturbance. */
  readonly isBystander: boolean;
}

/** What may change besides the students who must: nothing, other students' rooms, or the sections too. */
export type Freedom = "none" | "students" | "sections";

export interface Refit {
  readonly model: LinearModel;
  /** To be minimised in turn, each up to a constant: sections changed, bystanders disturbed, free sections lost, the objective, and empty sections shut. */
  readonly goals: readonly (readonly Term[])[];
  /** By room and slot, a variable for each course that it may teach, and for the students who come anew to that. */
  readonly cells: readonly (readonly ReadonlyMap<number, { readonly open: number; readonly arrivals: number }>[])[];
  /** By cohort, the variable of those who are seated anew. */
  readonly leaving: readonly number[];
  /** By class and combination: its cohorts, and by slot and course the variable of those who take it then. */
  readonly tables: readonly { readonly cohorts: readonly number[]; readonly table: readonly (readonly number[])[] }[];
}

/** `before` gives each room's course in each slot, or null. */
export function refitModel(
  instance: Instance,
  before: readonly (readonly (number | null)[])[],
  cohorts: readonly Cohort[],
  freedom: Freedom,
): Refit {
  const model = new LinearModel("min", Math.min(1, objectiveStep(instance)));
  const courses = coursesOf(instance);
  const cells = instance.rooms.map((room, r) =>
    ALL_SLOTS.map((s) => {
      const choices = [...courses.keys()].filter(
        (k) =>
          (freedom === "sections" || k === before[r][s]) && !forbiddenIn(instance, room).includes(courses[k].subject),
      );
      const variablesFor = (k: number): { open: number; arrivals: number } => ({
        open: model.addVariable(`x_${r}_${s}_${k}`, { upper: 1 }),
        arrivals: model.addVariable(`a_${r}_${s}_${k}`, { upper: room.max }),
      });
      return new Map(choices.map((k) => [k, variablesFor(k)]));
    }),
  );
  const leaving = cohorts.map(({ size, route, isBystander }, c) =>
    model.addVariable(`l_${c}`, {
      lower: route ? 0 : size,
      upper: route && isBystander && freedom === "none" ? 0 : size,
    }),
  );
  const parts = { model, instance, cells, cohorts, leaving, before };
  const free = ruledCandidates(instance).map((candidate): FreeSection => {
    const [room, course] = [instance.rooms.indexOf(candidate.room), courseNumbers(instance)(candidate)];
    const f = ALL_SLOTS.map((s) =>
      model.addVariable(`f_${room}_${s}_${course}`, { upper: Number(cells[room][s].has(course)) }),
    );
    return { ...candidate, room, course, f };
  });
  addSectionRules(parts, free);
  const { changes, closures } = addChanges(parts, freedom);
  const shortfall = addSeats(parts);
  const { tables, atHome } = addTables(parts);
  const stays = [...atHome.values()].flat();
  for (const section of free) keepToItsClass(parts, section, atHome);
  // One that has been timetabled outside its slot would have to return to it.
  const stillFree = free.flatMap(({ room, course, f }) => f.filter((_, s) => before[room][s] === course));
  const awayOf = ({ route, home }: Cohort): number => route?.filter((r) => r !== home).length ?? 0;
  const moves = [...cohorts.map((cohort, c): Term => [SLOT_COUNT - awayOf(cohort), leaving[c]]), ...times(-1, stays)];
  const disturbed = times(
    1,
    leaving.filter((_, c) => cohorts[c].isBystander),
  );
  return {
    model,
    cells,
    leaving,
    tables,
    goals: [
      changes,
      disturbed,
      times(-1, stillFree),
      [...moves, ...times(shortfallWeightOf(instance), shortfall)],
      closures,
    ],
  };
}

interface Parts extends Pick<Refit, "model" | "cells" | "leaving"> {
  readonly instance: Instance;
  readonly cohorts: readonly Cohort[];
  readonly before: readonly (readonly (number | null)[])[];
}

/** With its variable in each slot, which is 1 if the section is open then, and free. */
type FreeSection = Omit<FreeCandidate, "room"> & {
  readonly room: number;
  readonly course: number;
  readonly f: readonly number[];
};

const openIn = (some: Refit["cells"][number], isWanted: (k: number) => boolean = () => true): Term[] =>
  some.flatMap((cell) => [...cell].flatMap(([k, { open }]): Term[] => (isWanted(k) ? [[1, open]] : [])));

/** The problem's own: a course a slot, three different ones at home, required and whole subjects, teachers and caps. */
function addSectionRules({ model, instance, cells }: Parts, free: readonly FreeSection[]): void {
  const courses = coursesOf(instance);
  instance.rooms.forEach(({ kind, required = [] }, r) => {
    for (const cell of cells[r]) model.addRow("one", openIn([cell]), kind === "admin" ? "=" : "<=", 1);
    for (const k of kind === "admin" ? courses.keys() : [])
      model.addRow(
        "different",
        openIn(cells[r], (other) => other === k),
        "<=",
        1,
      );
    for (const subject of required)
      model.addRow(
        "required",
        openIn(cells[r], (k) => courses[k].subject === subject),
        ">=",
        1,
      );
  });
  for (const { isWhole, f } of free) if (isWhole) model.addRow("whole", times(1, f), "=", 1);
  for (const limit of limitsOf(instance)) {
    const leaving =
      hasFreeSections(instance) && limit.teachers > 0 ? free.filter((section) => covers(limit, section)) : [];
    const isCovered = (k: number): boolean => covers(limit, courses[k]);
    if (limit.teachers < Infinity)
      for (const s of ALL_SLOTS)
        model.addRow(
          "teachers",
          [
            ...openIn(
              cells.map((own) => own[s]),
              isCovered,
            ),
            ...leaving.map(({ f }): Term => [-1, f[s]]),
          ],
          "<=",
          limit.teachers,
        );
    if (limit.sections < Infinity) model.addRow("sections", openIn(cells.flat(), isCovered), "<=", limit.sections);
  }
}

function bySeat({ cohorts }: Parts): Map<string, number[]> {
  const seats = cohorts.flatMap(({ route }, c) => route?.map((r, s) => ({ seat: `${r} ${s}`, c })) ?? []);
  return new Map([...groupBy(seats, ({ seat }) => seat)].map(([seat, own]) => [seat, own.map(({ c }) => c)]));
}

/** A free section has all of its class, whether they keep their rooms or are seated anew, and nobody else. */
function keepToItsClass(
  parts: Parts,
  { room, course, size, f }: FreeSection,
  atHome: ReadonlyMap<number, number[]>,
): void {
  const { model, instance, cells, cohorts, leaving } = parts;
  const { max } = instance.rooms[room];
  for (const s of ALL_SLOTS) {
    const cell = cells[room][s].get(course);
    if (!cell) continue;
    const inside = [...cohorts.keys()].filter((c) => cohorts[c].route?.[s] === room);
    const own = inside.filter((c) => cohorts[c].home === room);
    const [sizeOf, lessLeaving] = [
      (some: number[]) => sum(some.map((c) => cohorts[c].size)),
      (some: number[]) => some.map((c): Term => [-1, leaving[c]]),
    ];
    model.addCap("free", f[s], 1, cell.open);
    model.addRow(
      "nobodyLeaves",
      [...lessLeaving(own), ...times(1, atHome.get(cell.arrivals) ?? []), [-size, f[s]]],
      ">=",
      -sizeOf(own),
    );
    model.addRow(
      "nobodyEnters",
      [...lessLeaving(inside), [1, cell.arrivals], [max - size, f[s]]],
      "<=",
      max - sizeOf(inside),
    );
  }
}

/** Whoever keeps their rooms needs their sections to stay. A section that all have left may shut, where that gains anything. */
function addChanges(parts: Parts, freedom: Freedom): { changes: Term[]; closures: Term[] } {
  const { model, cells, cohorts, leaving, before } = parts;
  const seated = bySeat(parts);
  const closures: Term[] = [];
  const changes = cells.flatMap((own, r) =>
    own.flatMap((cell, s) => {
      const [inside = [], same] = [seated.get(`${r} ${s}`), openIn([cell], (k) => k === before[r][s])];
      const staying = same.map(([, open]): Term => [-1, open]);
      if (inside.length === 0) {
        closures.push(...staying);
        return openIn([cell], (k) => k !== before[r][s]);
      }
      if (freedom !== "sections") model.addRow("stays", same, "=", 1);
      else
        for (const c of inside) {
          const { size } = cohorts[c];
          model.addRow("stays", [[1, leaving[c]], ...same.map(([, open]): Term => [size, open])], ">=", size);
        }
      return staying;
    }),
  );
  return { changes, closures };
}

/** Gives the variables of shortfall. */
function addSeats(parts: Parts): number[] {
  const { model, instance, cells, cohorts, leaving } = parts;
  const seated = bySeat(parts);
  return instance.rooms.flatMap(({ min, max }, r) =>
    cells[r].map((cell, s) => {
      const inside = seated.get(`${r} ${s}`) ?? [];
      const size = sum(inside.map((c) => cohorts[c].size));
      const gain = [
        ...times(
          -1,
          inside.map((c) => leaving[c]),
        ),
        ...times(
          1,
          [...cell.values()].map(({ arrivals }) => arrivals),
        ),
      ];
      const shortfall = model.addVariable(`d_${r}_${s}`, { upper: min });
      for (const { open, arrivals } of cell.values()) model.addCap("open", arrivals, max, open);
      model.addRow("max", gain, "<=", max - size);
      model.addRow(
        "min",
        [...gain, [1, shortfall], ...openIn([cell]).map(([, open]): Term => [-min, open])],
        ">=",
        -size,
      );
      return shortfall;
    }),
  );
}

/** Gives the tables, and by a section's `arrivals` the variables of those among them who are at home. */
function addTables({ model, instance, cells, cohorts, leaving }: Parts): {
  tables: Refit["tables"];
  atHome: Map<number, number[]>;
} {
  const demand = ALL_SLOTS.map(() => coursesOf(instance).map((): number[] => []));
  const atHome = new Map<number, number[]>();
  const tables = [...groupBy(cohorts.keys(), (c) => `${cohorts[c].home} ${cohorts[c].courses}`).values()].flatMap(
    (own, t) => {
      const { home, courses } = cohorts[own[0]];
      const upper = sum(own.map((c) => model.upper[leaving[c]]));
      if (upper === 0) return [];
      const table = ALL_SLOTS.map((s) =>
        courses.map((k) => {
          const taking = model.addVariable(`t_${t}_${s}_${k}`, { upper });
          const arrivals = cells[home][s].get(k)?.arrivals;
          demand[s][k].push(taking);
          if (arrivals === undefined) return taking;
          const staying = model.addVariable(`h_${t}_${s}_${k}`, { upper });
          model.addCap("home", staying, 1, taking);
          atHome.set(arrivals, [...(atHome.get(arrivals) ?? []), staying]);
          return taking;
        }),
      );
      const anew = times(
        -1,
        own.map((c) => leaving[c]),
      );
      for (const line of [...table, ...courses.map((_, j) => table.map((row) => row[j]))])
        model.addRow("table", [...times(1, line), ...anew], "=", 0);
      return { cohorts: own, table };
    },
  );
  for (const [arrivals, stays] of atHome) model.addRow("home", [...times(1, stays), [-1, arrivals]], "<=", 0);
  demand.forEach((own, s) =>
    own.forEach((taking, k) => {
      const rooms = cells.flatMap((room) => room[s].get(k)?.arrivals ?? []);
      model.addRow("seated", [...times(1, taking), ...times(-1, rooms)], "=", 0);
    }),
  );
  return { tables, atHome };
}
