// The rows that tie rooms together. An admin room enters them through a pattern: a line-up, and an order for each of its
// groups. Every term of a cell's cost is a sum over rooms. A needy section claims its min, and a full one its stayers. Rows
// of its own correct that where the stayers might exceed max or fall below min; leaving one out only relaxes.
import { isNeedy, SeatPrices } from "../../core/cell-cost.js";
import { fewestSections, type IndexedInstance, sharedLimits } from "../../core/indexed-instance.js";
import { extraPools } from "../../core/rooms.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import { Variable } from "../simplex/variable.js";

export const NO_ROW = -1;
/** A section whose home takers are this many times its min is taken never to fall below it. */
const SAFELY_FULL = 1.25;

export interface Master {
  /** By row, the variable that equals the sum of its terms, and has its bounds. */
  readonly slacks: readonly Variable[];
  /** The variables beside the patterns: the sections of extra rooms, and how far stayers pass max or min. */
  readonly variables: readonly Variable[];
  /** By pool of extra rooms, its sections in each cell. */
  readonly extras: readonly { readonly rooms: readonly number[]; readonly sections: readonly Variable[] }[];
  /** By course, the row that counts its sections. */
  readonly totalRows: readonly number[];
  // By cell, at `slot * courseCount + course`: sections, load − Σ max, Σ min − load, and claimed − load.
  readonly countRows: readonly number[];
  readonly seatRows: readonly number[];
  readonly floorRows: readonly number[];
  readonly claimRows: readonly number[];
  /** By cell, all the rows that count its sections: the two above, and those of any limit that its course shares. */
  readonly sectionRows: readonly (readonly number[])[];
  /** By admin room: the row that gives it one pattern, and by cell those for stayers above max and below min, or NO_ROW. */
  readonly blocks: readonly {
    readonly room: number;
    readonly row: number;
    readonly crowdRows: readonly number[];
    readonly deficitRows: readonly number[];
  }[];
}

export function masterOf(indexed: IndexedInstance): Master {
  const { courseCount, studentCount, rooms, teachers, mostSections, demand } = indexed;
  const prices = new SeatPrices(indexed);
  const cells = range(SLOT_COUNT * courseCount);
  const admin = range(rooms.length).filter((r) => rooms[r].admin);
  const classSize = studentCount / admin.length;
  const slacks: Variable[] = [];
  const variables: Variable[] = [];
  const addRow = (unit: number, limits: Partial<Variable>): number =>
    slacks.push(Object.assign(new Variable([slacks.length], [-1], 0, unit), limits)) - 1;
  const ofSections = (lower: number, upper: number): number => addRow(classSize, { lower, upper });
  const ofStudents = (excessCost: number): number => addRow(1, { lower: -Infinity, excessCost });
  const addVariable = (upper: number, variable: Variable): Variable => (
    variables.push(variable),
    Object.assign(variable, { upper })
  );

  const staffed = (k: number): number => Math.min(teachers[k], rooms.length);
  const totalRows = demand.map((_, k) =>
    ofSections(fewestSections(indexed, k), Math.min(SLOT_COUNT * staffed(k), mostSections[k])),
  );
  const countRows = cells.map((c) => ofSections(0, staffed(c % courseCount)));
  const seatRows = cells.map(() => ofStudents(Infinity));
  const floorRows = cells.map(() => ofStudents(prices.short));
  const claimRows = cells.map(() => ofStudents(prices.unfilled));
  const sectionRows = cells.map((c) => [totalRows[c % courseCount], countRows[c]]);
  for (const limit of sharedLimits(indexed)) {
    const total = limit.sections < SLOT_COUNT * limit.teachers ? [ofSections(0, limit.sections)] : [];
    for (const slot of ALL_SLOTS) {
      const inSlot = ofSections(0, limit.teachers);
      for (const k of limit.courses) sectionRows[slot * courseCount + k].push(inSlot, ...total);
    }
  }

  const extras = extraPools(indexed).map((pool) => {
    const { min, max, required, teachable } = rooms[pool[0]];
    const slotRows = ALL_SLOTS.map(() => ofSections(0, pool.length));
    const requiredRows = required.map(() => ofSections(1, SLOT_COUNT));
    const sections = cells.map((c) => {
      const k = c % courseCount;
      const counting = [
        ...sectionRows[c],
        slotRows[(c - k) / courseCount],
        ...requiredRows.filter((_, i) => required[i].includes(k)),
      ];
      const rows = [...counting, seatRows[c], floorRows[c], claimRows[c]];
      const variable = new Variable(rows, [...counting.map(() => 1), -max, min, min], 0, classSize);
      return addVariable(teachable.includes(k) ? pool.length : 0, variable);
    });
    return { rooms: pool, sections };
  });

  const blocks = admin.map((room) => ({
    room,
    row: ofSections(1, 1),
    crowdRows: cells.map((c) => {
      const surplus = rooms[room].demand[c % courseCount] - rooms[room].max;
      if (surplus <= 0) return NO_ROW;
      // Those who do not fit move, and claim nothing.
      const row = ofStudents(Infinity);
      addVariable(surplus, new Variable([row, claimRows[c]], [-1, -1], 1, 1));
      return row;
    }),
    deficitRows: cells.map((c) => {
      const { demand: home, min } = rooms[room];
      if (min === 0 || isNeedy(rooms[room], c % courseCount) || home[c % courseCount] >= min * SAFELY_FULL)
        return NO_ROW;
      const row = ofStudents(Infinity);
      addVariable(min, new Variable([row, claimRows[c]], [-1, 1], 0, 1));
      return row;
    }),
  }));
  return { slacks, variables, extras, totalRows, countRows, sectionRows, seatRows, floorRows, claimRows, blocks };
}
