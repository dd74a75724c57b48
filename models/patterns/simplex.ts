// A simplex with a dense inverse, for programs of about a hundred rows whose columns come and go. Each row reads
// Σ a·x = 0. A variable may leave its bounds at a penalty, so its cost is piecewise linear: any basis will do as a start
// after a branch, and one long step can pass many corners. It only suggests prices: no proof rests on its arithmetic.
import { OUTSIDE, type Variable } from "./variable.js";

const FEASIBLE = 1e-8;
/** What is left of a zero by rounding. Dropping it keeps the inverse sparse. */
const DUST = 1e-12;
const TIE = 1e-10;
/** For each student. */
const LEAST_GAIN = 1e-7;
/** A pattern with a negative weight is a worse fiction than a broken row, so it pays this many times the penalty. */
const NEGATIVE_PENALTY = 4;
/** Against cycling, which costs only a weaker bound. */
const MOST_PIVOTS_FOR_A_ROW = 4;
const LEAST_PIVOT = 1e-7;
/** Rounding errors build up in the inverse, so it is made afresh after this many pivots. */
const PIVOTS_BETWEEN_INVERSIONS = 300;
/** The variables that a full scan keeps for the pivots after it. */
const SHORTLIST = 6;

export class Simplex {
  /** By row. A variable's reduced cost is its cost plus its coefficients at these prices. */
  readonly prices: Float64Array;
  readonly basis: Variable[];
  /** All that may enter, the slacks first. */
  variables: Variable[];
  /** For each student by whom a variable lies outside its bounds. */
  penalty = 1;
  pivots = 0;

  private readonly size: number;
  /** At `column * size + row`. Where a row's slack is basic, that column is minus a unit vector and is not stored. */
  private readonly inverse: Float64Array;
  private readonly direction: Float64Array;
  private readonly pivotRow: Float64Array;
  private readonly reached: Int32Array;
  private reachedCount = 0;
  private sinceInversion = 0;
  private readonly shortlist: Variable[] = [];
  private readonly gains = new Float64Array(SHORTLIST);
  /** By reached row, the length of step at which its variable's cost next bends. */
  private readonly corners: Float64Array;

  /** @param slacks by row, a variable with the coefficient −1 there and no other. */
  constructor(readonly slacks: readonly Variable[]) {
    this.size = slacks.length;
    this.basis = [...this.slacks];
    this.basis.forEach((slack, row) => Object.assign(slack, { position: row, elastic: true }));
    this.variables = [...this.slacks];
    this.prices = new Float64Array(this.size);
    this.inverse = new Float64Array(this.size * this.size);
    this.direction = new Float64Array(this.size);
    this.corners = new Float64Array(this.size);
    this.pivotRow = new Float64Array(this.size);
    this.reached = new Int32Array(this.size);
  }

  /** The cost of the present point, with its penalties. */
  get objective(): number {
    let total = 0;
    for (const variable of this.variables) {
      const { cost, value, lower, upper } = variable;
      total += cost * value;
      if (value < lower) total += this.riseAt(variable, -1) * (lower - value);
      if (value > upper) total += this.riseAt(variable, 1) * (value - upper);
    }
    return total;
  }

  get isFeasible(): boolean {
    return this.basis.every((variable) => sideOf(variable) === 0 || variable.excessCost < Infinity);
  }

  /** Makes as many of these basic as are independent. Call `restart` or `restore` next. */
  setBasis(wanted: readonly Variable[]): void {
    const { basis, slacks, direction } = this;
    const kept = new Uint8Array(this.size);
    const entering: Variable[] = [];
    for (const variable of wanted)
      if (slacks[variable.rows[0]] === variable) kept[variable.rows[0]] = 1;
      else entering.push(variable);
    for (const variable of basis) variable.position = OUTSIDE;
    slacks.forEach((slack, row) => ((basis[row] = slack).position = row));
    for (const variable of entering) {
      this.findDirection(variable);
      let best = -1;
      for (let i = 0; i < this.reachedCount; i++) {
        const row = this.reached[i];
        if (kept[row] === 0 && Math.abs(direction[row]) > (best < 0 ? 1e-5 : Math.abs(direction[best]))) best = row;
      }
      if (best < 0) continue;
      kept[best] = 1;
      this.exchange(variable, best);
    }
    this.sinceInversion = 0;
  }

  /** After a change of the penalty or the basis. Call `optimise` next. */
  restart(): void {
    this.findValues();
    this.findSides();
  }

  /**
   * After a branch, with the basis and the sides that were optimal before it. Dual steps keep the prices optimal while
   * they bring the basic variables back onto their pieces, which takes far fewer pivots than primal steps would.
   */
  restore(): void {
    this.findValues();
    for (const variable of this.basis) if (variable.excessCost === Infinity) variable.side = 0;
    this.findPrices();
    const movable = this.variables.filter(({ upper, elastic }) => elastic || upper > 0);
    for (const variable of movable) variable.reducedCost = variable.isBasic ? 0 : variable.costAt(this.prices);
    for (let left = this.size; left > 0 && this.dualStep(movable); left--) this.pivots++;
    this.findSides();
  }

  private findSides(): void {
    for (const variable of this.basis) if (Math.abs(offPiece(variable)) > FEASIBLE) variable.side = sideOf(variable);
    this.findPrices();
    this.shortlist.length = 0;
  }

  /** Brings one basic variable back onto its piece, or lets it pay for the next. False if none is off. */
  private dualStep(movable: readonly Variable[]): boolean {
    const row = this.chooseLeaving();
    if (row < 0) return false;
    const left = this.basis[row];
    const off = offPiece(left);
    const rise = this.riseAt(left, left.side || Math.sign(off));
    const entering = this.testRatios(movable, row, rise);
    const shift = entering
      ? (entering.reducedCost + this.slopeOf(entering) - entering.cost) / entering.rate
      : Math.sign(off) * rise;
    for (const variable of movable) if (variable.position === OUTSIDE) variable.reducedCost -= shift * variable.rate;
    if (!entering) left.side += Math.sign(off);
    else {
      this.findDirection(entering);
      this.advance(entering, off / this.direction[row]);
      left.reducedCost = left.cost - this.slopeOf(left) - shift;
      this.replace(entering, row);
    }
    return true;
  }

  /** The row of the basic variable that is furthest off its piece, by steepest edge; −1 if none is off. */
  private chooseLeaving(): number {
    const { size, inverse, basis, slacks } = this;
    const stored = slacks.filter(({ position }) => position === OUTSIDE);
    const starts = stored.map(({ rows }) => rows[0] * size);
    let row = -1;
    for (let r = 0, worst = 0; r < size; r++) {
      const off = offPiece(basis[r]);
      if (Math.abs(off) <= FEASIBLE) continue;
      let norm = slacks[basis[r].rows[0]] === basis[r] ? basis[r].unit ** 2 : 0;
      // The sum only grows, so it may stop once this row has lost.
      for (let i = 0; i < starts.length && off * off > worst * norm; i++) {
        const entry = inverse[starts[i] + r] * stored[i].unit;
        norm += entry * entry;
      }
      if (off * off <= worst * norm) continue;
      worst = (off * off) / norm;
      row = r;
    }
    return row;
  }

  /**
   * The prices move until some variable would gain by entering, which is returned; or until they have moved by `rise`,
   * where the leaving one would rather pay its penalty. Notes each variable's rate on the way.
   */
  private testRatios(movable: readonly Variable[], row: number, rise: number): Variable | null {
    const { size, inverse, slacks, pivotRow } = this;
    const left = this.basis[row];
    const off = offPiece(left);
    for (let column = 0; column < size; column++) {
      const { position } = slacks[column];
      pivotRow[column] = position === OUTSIDE ? inverse[column * size + row] : position === row ? -1 : 0;
    }
    let entering: Variable | null = null;
    let least = rise;
    let largest = 0;
    for (const variable of movable) {
      if (variable.position !== OUTSIDE) continue;
      const rate = (variable.rate = variable.costAt(pivotRow) - variable.cost);
      const steepness = Math.abs(rate) / variable.unit;
      if (steepness * left.unit < 1e-6) continue;
      const way = rate * off > 0 ? 1 : -1;
      const isOutward = variable.value === (way > 0 ? variable.upper : variable.lower);
      if (isOutward && !variable.elastic) continue;
      const cost = way * variable.reducedCost + (isOutward ? this.riseAt(variable, way) : 0);
      const ratio = Math.max(0, cost) / Math.abs(rate);
      if (cost < -1e-6 || ratio > least + TIE || (ratio > least - TIE && steepness <= largest)) continue;
      variable.side = isOutward ? way : 0;
      entering = variable;
      least = ratio;
      largest = steepness;
    }
    return entering;
  }

  /** Raises a variable whose direction has been found, and the basic ones with it. */
  private advance(entering: Variable, length: number): void {
    const { basis, direction, reached } = this;
    for (let i = 0; i < this.reachedCount; i++) basis[reached[i]].value -= length * direction[reached[i]];
    entering.value += length;
  }

  /** The leaving variable has just met a bound. */
  private replace(entering: Variable, row: number): void {
    const left = this.basis[row];
    left.value = Math.abs(left.value - left.lower) <= Math.abs(left.value - left.upper) ? left.lower : left.upper;
    this.exchange(entering, row);
  }

  /** Puts each outside variable on its nearer bound, and works out the rest. */
  private findValues(): void {
    const { size, inverse, basis, slacks } = this;
    const sums = new Float64Array(size);
    for (const variable of this.variables) {
      if (variable.isBasic) continue;
      const { lower, upper, value, rows, coefficients } = variable;
      variable.value = upper - value < value - lower || lower === -Infinity ? upper : lower;
      if (variable.value !== 0) for (let i = 0; i < rows.length; i++) sums[rows[i]] += coefficients[i] * variable.value;
    }
    for (const variable of basis) variable.value = 0;
    for (let column = 0; column < size; column++)
      if (slacks[column].isBasic) slacks[column].value += sums[column];
      else if (sums[column] !== 0)
        for (let row = 0; row < size; row++) basis[row].value -= inverse[column * size + row] * sums[column];
  }

  optimise(): void {
    for (let left = MOST_PIVOTS_FOR_A_ROW * this.size; left > 0; left--) {
      const entering = this.chooseEntering();
      if (!entering) return;
      this.pivots++;
      this.step(entering);
      if (this.sinceInversion < PIVOTS_BETWEEN_INVERSIONS) continue;
      this.setBasis([...this.basis]);
      this.restart();
    }
  }

  /** By how much a variable's cost steepens at its lower (−1) or upper (1) bound. */
  private riseAt(variable: Variable, side: number): number {
    if (side > 0 && variable.excessCost < Infinity) return variable.excessCost;
    return variable.unit * this.penalty * (side < 0 && !variable.elastic ? NEGATIVE_PENALTY : 1);
  }

  private slopeOf(variable: Variable): number {
    return variable.side === 0 ? variable.cost : variable.cost + variable.side * this.riseAt(variable, variable.side);
  }

  private chooseEntering(): Variable | null {
    const { shortlist, gains } = this;
    let best: Variable | null = null;
    let bestGain = LEAST_GAIN;
    for (let i = 0; i < shortlist.length; i++) {
      const gain = this.gainOf(shortlist[i]);
      if (gain <= bestGain) continue;
      best = shortlist[i];
      bestGain = gain;
    }
    if (best) return best;
    shortlist.length = 0;
    for (const variable of this.variables) {
      const gain = this.gainOf(variable);
      if (gain <= LEAST_GAIN) continue;
      let at = shortlist.length;
      for (; at > 0 && gains[at - 1] < gain; at--)
        if (at < SHORTLIST) {
          shortlist[at] = shortlist[at - 1];
          gains[at] = gains[at - 1];
        }
      if (at === SHORTLIST) continue;
      shortlist[at] = variable;
      gains[at] = gain;
    }
    return shortlist.length > 0 ? shortlist[0] : null;
  }

  /** Also notes the piece on which it would enter. */
  private gainOf(variable: Variable): number {
    if (variable.position !== OUTSIDE || (variable.upper === 0 && !variable.elastic)) return 0;
    const cost = (variable.reducedCost = variable.costAt(this.prices));
    const way = cost < 0 ? 1 : -1;
    variable.side = variable.value === (way > 0 ? variable.upper : variable.lower) ? way : 0;
    if (variable.side === 0) return Math.abs(cost) / variable.unit;
    return variable.elastic ? (Math.abs(cost) - this.riseAt(variable, way)) / variable.unit : 0;
  }

  /** Moves the variable past one corner of the cost after another, for as long as the cost falls. */
  private step(entering: Variable): void {
    const { basis, direction, reached, corners } = this;
    const way = entering.reducedCost < 0 ? 1 : -1;
    const reducedCost = entering.reducedCost + this.slopeOf(entering) - entering.cost;
    this.findDirection(entering);
    const count = this.reachedCount;
    for (let i = 0; i < count; i++) corners[i] = nextCorner(basis[reached[i]], -way * direction[reached[i]]);
    const ownCorner = entering.side === 0 ? entering.upper - entering.lower : Infinity;

    let leaving = -1;
    let length = ownCorner;
    let hasPassed = false;
    for (let slope = -Math.abs(reducedCost); ; hasPassed = true) {
      // Of corners at one place the steepest comes first, since it makes the soundest pivot.
      let next = 0;
      for (let i = 1; i < count; i++)
        if (
          corners[i] < corners[next] + TIE &&
          (corners[i] < corners[next] - TIE || Math.abs(direction[reached[i]]) > Math.abs(direction[reached[next]]))
        )
          next = i;
      if (count === 0 || corners[next] >= ownCorner) break;
      const variable = basis[reached[next]];
      const rate = -way * direction[reached[next]];
      slope += Math.abs(rate) * this.riseAt(variable, variable.side || Math.sign(rate));
      if (slope > -1e-9) {
        leaving = reached[next];
        length = corners[next];
        break;
      }
      variable.side += Math.sign(rate);
      corners[next] = nextCorner(variable, rate);
    }
    if (length === Infinity) {
      // Negative patterns pay at this penalty.
      this.penalty *= 2;
      return this.restart();
    }

    this.advance(entering, way * length);
    if (leaving < 0) entering.value = way > 0 ? entering.upper : entering.lower;
    else {
      this.replace(entering, leaving);
      for (let column = 0; column < this.size; column++)
        if (this.slacks[column].position === OUTSIDE)
          this.prices[column] -= reducedCost * this.inverse[column * this.size + leaving];
      if (this.slacks[entering.rows[0]] === entering) this.prices[entering.rows[0]] = this.slopeOf(entering);
    }
    if (hasPassed) this.findPrices();
  }

  /** The inverse times the variable's column. */
  private findDirection({ rows, coefficients }: Variable): void {
    const { size, inverse, direction, slacks } = this;
    direction.fill(0);
    for (let i = 0; i < rows.length; i++) {
      const coefficient = coefficients[i];
      const { position } = slacks[rows[i]];
      if (position !== OUTSIDE) direction[position] -= coefficient;
      else for (let row = 0, at = rows[i] * size; row < size; row++, at++) direction[row] += coefficient * inverse[at];
    }
    this.reachedCount = 0;
    for (let row = 0; row < size; row++) if (Math.abs(direction[row]) > DUST) this.reached[this.reachedCount++] = row;
  }

  private exchange(entering: Variable, row: number): void {
    const { size, inverse, direction, reached, reachedCount, slacks } = this;
    const left = this.basis[row];
    if (slacks[left.rows[0]] === left) {
      inverse.fill(0, left.rows[0] * size, (left.rows[0] + 1) * size);
      inverse[left.rows[0] * size + row] = -1;
    }
    left.position = OUTSIDE;
    (this.basis[row] = entering).position = row;
    for (let column = 0, at = 0; column < size; column++, at += size) {
      if (slacks[column].position !== OUTSIDE) continue;
      const factor = inverse[at + row] / direction[row];
      if (Math.abs(factor) > DUST)
        for (let i = 0; i < reachedCount; i++) inverse[at + reached[i]] -= factor * direction[reached[i]];
      inverse[at + row] = Math.abs(factor) > DUST ? factor : 0;
    }
    this.sinceInversion++;
  }

  private findPrices(): void {
    const { size, inverse, basis, slacks, prices, direction: slopes } = this;
    for (let row = 0; row < size; row++) slopes[row] = this.slopeOf(basis[row]);
    for (let column = 0; column < size; column++) {
      let price = 0;
      if (slacks[column].isBasic) price = slopes[slacks[column].position];
      else for (let row = 0, at = column * size; row < size; row++, at++) price -= slopes[row] * inverse[at];
      prices[column] = price;
    }
  }
}

function sideOf({ value, lower, upper }: Variable): number {
  return value < lower - FEASIBLE ? -1 : value > upper + FEASIBLE ? 1 : 0;
}

/** How far a basic variable lies above (or, if negative, below) the piece that its `side` names. */
function offPiece({ value, lower, upper, side }: Variable): number {
  if (side === 0) return value > upper ? value - upper : Math.min(0, value - lower);
  return side > 0 ? Math.min(0, value - upper) : Math.max(0, value - lower);
}

/** The length of step at which a basic variable that changes at this rate reaches the end of its piece. */
function nextCorner({ value, lower, upper, side }: Variable, rate: number): number {
  if (rate > LEAST_PIVOT) return side > 0 ? Infinity : Math.max(0, ((side < 0 ? lower : upper) - value) / rate);
  if (rate < -LEAST_PIVOT) return side < 0 ? Infinity : Math.max(0, ((side > 0 ? upper : lower) - value) / rate);
  return Infinity;
}
