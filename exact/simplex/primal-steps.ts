// Primal steps, each of which may pass many corners of the cost. The entering variable is chosen by Harris's Devex weights.
import type { Point } from "./point.js";
import { OUTSIDE } from "./variable.js";

/** For each student. */
const LEAST_GAIN = 1e-7;
const LEAST_PIVOT = 1e-7;
const TIE = 1e-10;

export class PrimalSteps {
  /** By index, an estimate of the squared length of its edge. */
  private readonly weights: Float64Array;
  /** By reached row, the length of step at which its variable's cost next bends. */
  private readonly corners: Float64Array;

  constructor(private readonly point: Point) {
    this.weights = new Float64Array(point.value.length);
    this.corners = new Float64Array(point.basis.size);
  }

  /** Forgets the lengths of edges. */
  begin(): void {
    const { unit, basis } = this.point;
    for (let index = 0; index < basis.variables.length; index++) this.weights[index] = unit[index] * unit[index];
  }

  chooseEntering(): number {
    const { weights } = this;
    const { reduced, unit, tollUp, tollDown, basis } = this.point;
    let entering = OUTSIDE;
    for (let index = 0, best = 0, count = basis.variables.length; index < count; index++) {
      const cost = reduced[index];
      const gain = cost < 0 ? -cost - tollUp[index] : cost - tollDown[index];
      if (gain <= LEAST_GAIN * unit[index] || gain * gain <= best * weights[index]) continue;
      best = (gain * gain) / weights[index];
      entering = index;
    }
    return entering;
  }

  /** Moves the variable past one corner of the cost after another, for as long as the cost falls. False if it falls without end. */
  step(entering: number): boolean {
    const { point, corners } = this;
    const { basis, side } = point;
    const { basic, direction, reached } = basis;
    const way = point.reduced[entering] < 0 ? 1 : -1;
    const reducedCost = point.prepare(entering, way);
    const count = basis.reachedCount;
    for (let i = 0; i < count; i++) corners[i] = this.nextCorner(basic[reached[i]], -way * direction[reached[i]]);
    const ownCorner = side[entering] === 0 ? point.upper[entering] - point.lower[entering] : Infinity;

    let leaving = OUTSIDE;
    let length = ownCorner;
    let hasPassed = false;
    for (let slope = -Math.abs(reducedCost); count > 0; hasPassed = true) {
      const next = this.firstCorner(count);
      if (corners[next] >= ownCorner) break;
      const index = basic[reached[next]];
      const rate = -way * direction[reached[next]];
      slope += Math.abs(rate) * point.riseAt(index, side[index] || Math.sign(rate));
      if (slope > -1e-9) {
        leaving = reached[next];
        length = corners[next];
        break;
      }
      side[index] += Math.sign(rate);
      corners[next] = this.nextCorner(index, rate);
    }
    if (length === Infinity) return false;

    point.advance(entering, way * length);
    if (leaving === OUTSIDE) point.rest(entering, (way > 0 ? point.upper : point.lower)[entering]);
    else {
      basis.findRates(leaving);
      this.reweigh(entering, leaving);
      if (!hasPassed) point.shiftPrices(reducedCost / direction[leaving]);
      point.replace(entering, leaving);
    }
    if (hasPassed) point.findPrices();
    return true;
  }

  /** Of corners at one place the steepest comes first, since it makes the soundest pivot. */
  private firstCorner(count: number): number {
    const { corners } = this;
    const { direction, reached } = this.point.basis;
    let next = 0;
    for (let i = 1, first = corners[0]; i < count; i++)
      if (
        corners[i] < first + TIE &&
        (corners[i] < first - TIE || Math.abs(direction[reached[i]]) > Math.abs(direction[reached[next]]))
      )
        first = corners[(next = i)];
    return next;
  }

  /** The length of step at which a basic variable that changes at this rate reaches the end of its piece. */
  private nextCorner(index: number, rate: number): number {
    const { value, lower, upper, side } = this.point;
    if (Math.abs(rate) <= LEAST_PIVOT || side[index] * rate > 0) return Infinity;
    const end = side[index] > 0 || (side[index] === 0 && rate > 0) ? upper[index] : lower[index];
    const length = (end - value[index]) / rate;
    return length > 0 ? length : 0;
  }

  private reweigh(entering: number, row: number): void {
    const { weights } = this;
    const { unit, basis } = this.point;
    const { rates, direction, basic, reached } = basis;
    let own = unit[entering] * unit[entering];
    for (let i = 0; i < basis.reachedCount; i++) {
      const students = direction[reached[i]] * unit[basic[reached[i]]];
      own += students * students;
    }
    const scale = own / (direction[row] * direction[row]);
    for (let index = basis.variables.length - 1; index >= 0; index--) {
      const weight = rates[index] * rates[index] * scale;
      if (weight > weights[index]) weights[index] = weight;
    }
    weights[basic[row]] = Math.max(scale, unit[basic[row]] * unit[basic[row]]);
  }
}
