// Tiers as schools write them.
import { narrow } from "./cells.js";

/** A, b层, 2: in capitals, without the word. */
export function readTier(cell: string): string | undefined {
  return /^(?:选考?|tier|level)?\(?([a-f1-6])(?:层次?|级|班|等)?\)?$/.exec(narrow(cell))?.[1].toUpperCase();
}

/** One tier, or three beside a combination: `A`, `ABA`, `A,B,A`. Null if the cell is neither. */
export function cellTiers(cell: string): string[] | null {
  const parts = readTier(cell) ? [cell] : /^[a-f]{2,3}$/i.test(cell) ? [...cell] : cell.split(/[,，、+/\s]+/);
  const tiers = parts.flatMap((part) => readTier(part) ?? []);
  return tiers.length === parts.length ? tiers : null;
}
