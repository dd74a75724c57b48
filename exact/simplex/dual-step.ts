// After a branch, dual steps keep the prices optimal while they bring the basic variables back onto their pieces, which takes
// far fewer pivots than primal steps would.
import { FEASIBLE, type Point } from "./point.js";
import { OUTSIDE } from "./variable.js";

/** Added to each reduced cost, for each student, so that of near ties the steepest wins: it makes the soundest pivot. */
const BLUR = 5e-8;

/** Brings one basic variable back onto its piece, or lets it pay for the next. False if none is off, or none can be. */
export function dualStep(point: Point): boolean {
  const { basis, side } = point;
  const row = chooseLeaving(point);
  if (row === OUTSIDE) return false;
  const left = basis.basic[row];
  const off = point.offPiece(left);
  const rise = point.riseAt(left, side[left] || Math.sign(off));
  basis.findRates(row);
  const entering = testRatios(point, left, off, rise);
  if (entering === OUTSIDE) {
    point.shiftPrices(Math.sign(off) * rise);
    side[left] += Math.sign(off);
    return true;
  }
  const rate = basis.rates[entering];
  const reducedCost = point.prepare(entering, rate * off > 0 ? 1 : -1);
  // The pivot has been worked out by its row and by its column. If those differ, it is rounding error.
  if (!(Math.abs(basis.direction[row] / rate - 1) < 1e-4)) return false;
  point.shiftPrices(reducedCost / rate);
  point.advance(entering, off / basis.direction[row]);
  point.replace(entering, row);
  return true;
}

/** The row of the basic variable that is furthest off its piece, by steepest edge. */
function chooseLeaving(point: Point): number {
  const { basis, unit } = point;
  const { size, basic, norms } = basis;
  basis.findNorms(unit);
  let best = OUTSIDE;
  for (let row = 0, worst = 0; row < size; row++) {
    const index = basic[row];
    const off = point.offPiece(index);
    if (Math.abs(off) <= FEASIBLE) continue;
    const norm = norms[row] + (index < size ? unit[index] * unit[index] : 0);
    if (off * off <= worst * norm) continue;
    worst = (off * off) / norm;
    best = row;
  }
  return best;
}

/**
 * The prices move until some variable would gain by entering, which is returned; or until they have moved by `rise`,
 * where the leaving one would rather pay its penalty.
 */
function testRatios(point: Point, left: number, off: number, rise: number): number {
  const { reduced, unit, tollUp, tollDown } = point;
  const { rates, variables } = point.basis;
  const leastSteepness = 1e-6 / unit[left];
  let entering = OUTSIDE;
  for (let index = 0, least = rise; index < variables.length; index++) {
    const rate = Math.abs(rates[index]);
    if (rate < leastSteepness * unit[index]) continue;
    const cost = rates[index] * off > 0 ? tollUp[index] + reduced[index] : tollDown[index] - reduced[index];
    const blurred = (cost > 0 ? cost : 0) + BLUR * unit[index];
    if (blurred >= least * rate || cost < -1e-6 * unit[index]) continue;
    entering = index;
    least = blurred / rate;
  }
  return entering;
}
