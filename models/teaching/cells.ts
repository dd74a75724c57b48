// The cost of a cell (core/cell-cost.ts) as rows, for the models that do not say which room a mover goes to.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { IndexedRoom } from "../../core/rooms.js";
import { sum } from "../../support/arrays.js";
import { LinearModel, type Term, times } from "../linear/linear-model.js";

/** Sections of one cell in like rooms. */
export interface CellSections {
  readonly room: IndexedRoom;
  /** Their number. */
  readonly column: number;
  /** The columns that count their home students who stay. Null where those cannot pass min, and so fill seats as movers do. */
  readonly stayers: readonly number[] | null;
}

/** load ≤ Σ max · x  and  shortfall ≥ Σ (min · x − stayers)⁺ − movers. */
export function priceCell(
  model: LinearModel,
  { shortfallWeight, rooms }: IndexedInstance,
  name: string,
  sections: readonly CellSections[],
  { load, movers }: { load: readonly number[]; movers: readonly Term[] },
): void {
  const floor = sum(rooms.map(({ min }) => min));
  const deficits = sections.map(({ room: { min }, column, stayers }): Term => {
    if (!stayers) return [-min, column];
    const deficit = model.addColumn(`d_${model.columnCount}`, { upper: floor, integer: false });
    model.addRow("deficit", [[1, deficit], ...times(1, stayers), [-min, column]], ">=", 0);
    return [-1, deficit];
  });
  const shortfall = model.addColumn(`short_${name}`, { upper: floor, cost: shortfallWeight, integer: false });
  const seats = sections.map(({ room, column }): Term => [-room.max, column]);
  model.addRow("capacity", [...times(1, load), ...seats], "<=", 0);
  model.addRow("shortfall", [[1, shortfall], ...movers, ...deficits], ">=", 0);
}
