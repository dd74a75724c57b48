// The linear program of one layout, whose prices are a certificate's. It is exact once each group's lessons are whole, so it
// settles the rare layout that the patterns cannot.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { ORDERS } from "../../core/slotting.js";
import type { Assumption, Case } from "../../instances/certificate/case.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, roomAt, slotAt, groupAt, orderAt } from "../../instances/problem/strides.js";
import { range } from "../../support/arrays.js";
import { MOST_ROWS, Simplex } from "../simplex/simplex.js";
import { Variable } from "../simplex/variable.js";
import { GivingUp, type Suggestion, type Transcript } from "./transcript.js";

const PENALTY = { first: 20, growth: 10, rounds: 8 };
const WHOLE = 1e-6;

export interface Seating {
  readonly suggestion: Suggestion;
  /** Against a lesson that is not whole, if there is one. */
  readonly assumption: Assumption | null;
  /** As a slotting has them, rounded; null if the program has no solution. */
  readonly orders: Int32Array | null;
}

export function solveSeating(
  indexed: IndexedInstance,
  part: Case,
  offerings: Int8Array,
  { limit, shouldStop }: Transcript,
): Seating {
  const { counts, least, most } = part;
  const { rooms, groups, shortfallWeight } = indexed;
  const [slacks, others]: Variable[][] = [[], []];
  const addRow = (lower: number, upper: number): number =>
    slacks.push(Object.assign(new Variable([slacks.length], [-1], 0, 1), { lower, upper })) - 1;
  const addVariable = (cost: number, ...terms: (readonly [row: number, coefficient: number])[]): Variable => {
    const variable = new Variable(
      terms.map(([row]) => row),
      terms.map(([, coefficient]) => coefficient),
      cost,
      1,
    );
    others.push(Object.assign(variable, { upper: Infinity }));
    return variable;
  };

  const seatRows = range(SLOT_COUNT * counts.courses).map(() => addRow(0, 0));
  /** By position in `offerings`: that no more stay than take the course then. */
  const homeRows = new Map<number, number>();
  offerings.forEach((k, at) => {
    if (k === SHUT) return;
    const { min, max, admin } = rooms[roomAt(at)];
    const [seatRow, sizeRow] = [seatRows[counts.ofCourse(slotAt(at), k)], addRow(min, max)];
    addVariable(0, [seatRow, -1], [sizeRow, 1]);
    addVariable(shortfallWeight, [sizeRow, 1]);
    if (admin) addVariable(-1, [seatRow, -1], [sizeRow, 1], [homeRows.set(at, addRow(-Infinity, 0)).get(at)!, 1]);
  });
  const lessonRows = new Map<number, number>();
  const flows = groups.flatMap(({ room, courses, size }, g) => {
    const groupRow = addRow(size, size);
    for (let count = counts.ofGroup(g, 0, 0); count < counts.ofGroup(g + 1, 0, 0); count++)
      if (least[count] > 0 || most[count] < size) lessonRows.set(count, addRow(least[count], most[count]));
    return ORDERS.map((order) => {
      const terms = order.flatMap((position, slot): [number, number][] => {
        const lessonRow = lessonRows.get(counts.ofGroup(g, slot, position));
        return [
          [seatRows[counts.ofCourse(slot, courses[position])], 1],
          [offerings[atSlot(room, slot)] === courses[position] ? homeRows.get(atSlot(room, slot))! : -1, -1],
          [lessonRow ?? -1, 1],
        ];
      });
      return addVariable(SLOT_COUNT, [groupRow, 1], ...terms.filter(([row]) => row >= 0));
    });
  });
  if (slacks.length > MOST_ROWS / 2) throw new GivingUp();

  const simplex = new Simplex(slacks, others, 0, shouldStop);
  simplex.penalty = PENALTY.first * (1 + shortfallWeight);
  for (let round = 0; round < PENALTY.rounds; round++, simplex.penalty *= PENALTY.growth) {
    simplex.restart();
    simplex.optimise();
    simplex.optimise();
    if (shouldStop()) throw new GivingUp();
    if (simplex.isFeasible || simplex.objective > limit + 1) break;
  }

  const { prices } = simplex;
  const seats = seatRows.map((row) => prices[row]);
  const shares = counts.blocks.flatMap(({ rooms: [room], isAdmin }, block) =>
    (isAdmin ? ALL_SLOTS : []).map((slot) => {
      const share = Math.max(0, Math.min(1, prices[homeRows.get(atSlot(room, slot))!]));
      return [counts.inBlock(block, slot, offerings[atSlot(room, slot)]), share] as const;
    }),
  );
  // The counts of the extra rooms are fixed, and charged in place of their sections.
  const inPools = counts.blocks.flatMap(({ isAdmin, min, max }, block) =>
    (isAdmin ? [] : seats).map(
      (price, cell) =>
        [counts.inBlock(block, 0, cell), -Math.min(shortfallWeight * min, -price * min, -price * max)] as const,
    ),
  );
  const lessons = [...lessonRows].map(([count, row]) => [count, prices[row]] as const);
  const suggestion = { seats, shares, counts: [...inPools, ...lessons] };
  if (!simplex.isFeasible) return { suggestion, assumption: null, orders: null };
  const students = flows.map((flow) => simplex.valueOf(flow));
  return { suggestion, assumption: againstFraction(part, students), orders: Int32Array.from(students, Math.round) };
}

/** `students` is by group and order. */
function againstFraction({ counts }: Case, students: readonly number[]): Assumption | null {
  const lessons = new Map<number, number>();
  students.forEach((own, at) =>
    ORDERS[orderAt(at)].forEach((position, slot) => {
      const count = counts.ofGroup(groupAt(at), slot, position);
      lessons.set(count, (lessons.get(count) ?? 0) + own);
    }),
  );
  const [count, value] = [...lessons].find(([, own]) => Math.abs(own - Math.round(own)) > WHOLE) ?? [];
  return count === undefined ? null : [count, "<=", Math.floor(value!)];
}
