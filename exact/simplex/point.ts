// Where a simplex stands: each variable's value, and the piece of its cost that it is on. Each row reads Σ a·x = 0. A variable
// may leave its bounds at a penalty, so its cost is piecewise linear, and any basis will do as a start after a branch.
import { Basis } from "./basis.js";
import { OUTSIDE, type Variable } from "./variable.js";

export const FEASIBLE = 1e-8;
/** A pattern with a negative weight is a worse fiction than a broken row, so it pays this many times the penalty. */
const NEGATIVE_PENALTY = 4;

/** Its arrays go by the variables' indices. */
export class Point {
  readonly basis: Basis;
  /** For each student by whom a variable lies outside its bounds. */
  penalty = 1;
  readonly value: Float64Array;
  /** −1 below its bounds, 1 above them and 0 within; for a variable that enters, the piece on which it does. */
  readonly side: Int8Array;
  /** Within its bounds. */
  readonly reduced: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly unit: Float64Array;
  /** By how much its cost steepens at each bound. */
  private readonly riseAbove: Float64Array;
  private readonly riseBelow: Float64Array;
  /** What it pays beyond its reduced cost to enter upwards, and downwards. Infinity where it may not. */
  readonly tollUp: Float64Array;
  readonly tollDown: Float64Array;
  private readonly byRow: Float64Array;
  private readonly allRows: number[];

  constructor(slacks: readonly Variable[], mostOthers: number) {
    this.basis = new Basis(slacks, mostOthers);
    const each = (): Float64Array => new Float64Array(slacks.length + mostOthers);
    [this.value, this.reduced, this.lower, this.upper, this.unit] = [each(), each(), each(), each(), each()];
    [this.riseAbove, this.riseBelow, this.tollUp, this.tollDown] = [each(), each(), each(), each()];
    this.side = new Int8Array(this.value.length);
    this.byRow = new Float64Array(slacks.length);
    this.allRows = [...slacks.keys()];
  }

  /** Takes in a variable's bounds and the penalty. If it is not basic, it goes to the nearer bound. */
  read(index: number): void {
    const { lower, upper, unit, excessCost } = this.basis.variables[index];
    const value = this.value[index];
    this.lower[index] = lower;
    this.upper[index] = upper;
    this.unit[index] = unit;
    this.riseAbove[index] = excessCost < Infinity ? excessCost : unit * this.penalty;
    this.riseBelow[index] = unit * this.penalty * (index < this.basis.size ? 1 : NEGATIVE_PENALTY);
    if (this.basis.position[index] !== OUTSIDE) this.tollUp[index] = this.tollDown[index] = Infinity;
    else this.rest(index, upper - value < value - lower || lower === -Infinity ? upper : lower);
  }

  /** Only a slack may be brought in to leave its bounds. */
  rest(index: number, bound: number): void {
    const isSlack = index < this.basis.size;
    this.value[index] = bound;
    this.tollUp[index] = bound < this.upper[index] ? 0 : isSlack ? this.riseAbove[index] : Infinity;
    this.tollDown[index] = bound > this.lower[index] ? 0 : isSlack ? this.riseBelow[index] : Infinity;
  }

  /** Works out the basic variables from the others. */
  findValues(): void {
    const { basis, value, byRow: sums } = this;
    sums.fill(0);
    for (let index = 0; index < basis.variables.length; index++) {
      this.read(index);
      if (basis.position[index] !== OUTSIDE || value[index] === 0) continue;
      const { rows, coefficients } = basis.variables[index];
      for (let i = 0; i < rows.length; i++) sums[rows[i]] += coefficients[i] * value[index];
    }
    basis.solve(this.allRows, Array.from(sums));
    for (let row = 0; row < basis.size; row++) value[basis.basic[row]] = -basis.direction[row];
  }

  findPrices(): void {
    const { basis, byRow: slopes } = this;
    for (let row = 0; row < basis.size; row++)
      slopes[row] = basis.variables[basis.basic[row]].cost + this.surchargeOf(basis.basic[row]);
    basis.findReducedCosts(slopes, this.reduced);
  }

  /** Along the row whose rates have been found. */
  shiftPrices(shift: number): void {
    const { reduced } = this;
    const { rates, variables } = this.basis;
    for (let index = variables.length - 1; index >= 0; index--) reduced[index] -= shift * rates[index];
  }

  riseAt(index: number, side: number): number {
    return side > 0 ? this.riseAbove[index] : this.riseBelow[index];
  }

  /** The slope of its piece, less its cost. */
  surchargeOf(index: number): number {
    return this.side[index] === 0 ? 0 : this.side[index] * this.riseAt(index, this.side[index]);
  }

  /** Notes the piece on which it enters, going this way, and finds its direction. Returns its reduced cost there. */
  prepare(index: number, way: number): number {
    this.side[index] = this.value[index] === (way > 0 ? this.upper : this.lower)[index] ? way : 0;
    this.basis.findDirection(index);
    return this.reduced[index] + this.surchargeOf(index);
  }

  /** Raises a prepared variable, and the basic ones with it. */
  advance(index: number, length: number): void {
    const { value } = this;
    const { basic, direction, reached, reachedCount } = this.basis;
    for (let i = 0; i < reachedCount; i++) value[basic[reached[i]]] -= length * direction[reached[i]];
    value[index] += length;
  }

  /** The variable of this row has just met a bound. */
  replace(index: number, row: number): void {
    const left = this.basis.basic[row];
    const [value, lower, upper] = [this.value[left], this.lower[left], this.upper[left]];
    this.rest(left, Math.abs(value - lower) <= Math.abs(value - upper) ? lower : upper);
    this.tollUp[index] = this.tollDown[index] = Infinity;
    this.basis.exchange(index, row);
  }

  /** The piece on which its value lies. */
  sideOf(index: number): number {
    const value = this.value[index];
    return value < this.lower[index] - FEASIBLE ? -1 : value > this.upper[index] + FEASIBLE ? 1 : 0;
  }

  /** How far a basic variable lies above (or, if negative, below) the piece that its `side` names. */
  offPiece(index: number): number {
    const above = this.value[index] - this.upper[index];
    const below = this.value[index] - this.lower[index];
    if (this.side[index] === 0) return above > 0 ? above : below < 0 ? below : 0;
    return this.side[index] > 0 ? Math.min(0, above) : Math.max(0, below);
  }
}
