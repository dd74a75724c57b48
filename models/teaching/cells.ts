// The cost of a cell (core/cell-cost.ts) as rows, for the models that do not say which room a mover goes to.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { IndexedRoom } from "../../core/rooms.js";
import { sum } from "../../support/arrays.js";
import { LinearModel, type Term, times } from "../linear/linear-model.js";

/** Sections of one cell in like rooms. */
export interface CellSections {
  readonly room: IndexedRoom;
  /** Their number. */
  readonly variable: number;
  /** The variables that count their home students who stay. Null where those cannot pass min, and so fill seats as movers do. */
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
  const deficits = sections.map(({ room: { min }, variable, stayers }): Term => {
    if (!stayers) return [-min, variable];
    const deficit = model.addVariable(`d_${model.variableCount}`, { upper: floor, integer: false });
    model.addRow("deficit", [[1, deficit], ...times(1, stayers), [-min, variable]], ">=", 0);
    return [-1, deficit];
  });
  const shortfall = model.addVariable(`short_${name}`, { upper: floor, cost: shortfallWeight, integer: false });
  const seats = sections.map(({ room, variable }): Term => [-room.max, variable]);
  model.addRow("capacity", [...times(1, load), ...seats], "<=", 0);
  model.addRow("shortfall", [[1, shortfall], ...movers, ...deficits], ">=", 0);
}
