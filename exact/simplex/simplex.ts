// A simplex for programs of a few hundred rows whose variables come and go. It only suggests prices: no proof rests on its arithmetic.
import { dualStep } from "./dual-step.js";
import { FEASIBLE, Point } from "./point.js";
import { PrimalSteps } from "./primal-steps.js";
import { OUTSIDE, type Variable } from "./variable.js";

/** It is dense, and with three variables for each of so many rows it takes 2 GB. */
export const MOST_ROWS = 7500;
/** Against cycling, which costs only a weaker bound. */
const MOST_PIVOTS_FOR_A_ROW = 4;
/** Rounding errors build up in the inverse, so it is made afresh after this many pivots. */
const PIVOTS_BETWEEN_INVERSIONS = 300;
/** A pivot's work is about the square of the rows. The clock is read after this much, which takes a few milliseconds. */
const WORK_BETWEEN_LOOKS = 2 ** 23;

/** A basis to go back to. */
export interface Saved {
  readonly basic: readonly Variable[];
  /** Of the permanent variables: their values, which say on which bound each rests, and their pieces. */
  readonly values: Float32Array;
  readonly sides: Int8Array;
}

export class Simplex {
  /** By row, after `optimise` or `restore`. A variable's reduced cost is its cost plus its coefficients at these prices. */
  readonly prices: Float64Array;
  pivots = 0;
  private readonly point: Point;
  private readonly primal: PrimalSteps;
  private readonly permanent: number;
  private workSinceLook = 0;
  private isLate = false;

  /**
   * @param slacks by row, a variable with the coefficient −1 there and no other. They and `others` stay for good.
   * @param mostAdded how many more it holds at a time.
   * @param shouldStop ends any work early. The prices are then poor, but as good for a bound as any others.
   */
  constructor(
    slacks: readonly Variable[],
    others: readonly Variable[],
    mostAdded: number,
    private readonly shouldStop: () => boolean,
  ) {
    this.point = new Point(slacks, others.length + mostAdded);
    this.primal = new PrimalSteps(this.point);
    this.prices = new Float64Array(slacks.length);
    this.permanent = slacks.length + others.length;
    for (const variable of others) this.add(variable);
  }

  /** For each student by whom a variable lies outside its bounds. Call `restart` or `restore` after a change. */
  get penalty(): number {
    return this.point.penalty;
  }

  set penalty(penalty: number) {
    this.point.penalty = penalty;
  }

  get added(): Variable[] {
    return this.point.basis.variables.slice(this.permanent);
  }

  get basic(): Variable[] {
    const { variables, position } = this.point.basis;
    return variables.filter((_, index) => position[index] !== OUTSIDE);
  }

  /** The cost of the present point, with its penalties. */
  get objective(): number {
    const { point } = this;
    const { value, lower, upper, basis } = point;
    let total = 0;
    for (let index = 0; index < basis.variables.length; index++) {
      if (value[index] !== 0) total += basis.variables[index].cost * value[index];
      if (value[index] < lower[index]) total += point.riseAt(index, -1) * (lower[index] - value[index]);
      if (value[index] > upper[index]) total += point.riseAt(index, 1) * (value[index] - upper[index]);
    }
    return total;
  }

  get isFeasible(): boolean {
    const { basic, variables } = this.point.basis;
    return basic.every((index) => this.point.sideOf(index) === 0 || variables[index].excessCost < Infinity);
  }

  valueOf({ index }: Variable): number {
    return this.point.value[index];
  }

  reducedCostOf({ index }: Variable): number {
    return this.point.reduced[index];
  }

  isBasic({ index }: Variable): boolean {
    return this.point.basis.position[index] !== OUTSIDE;
  }

  /** It starts at 0. */
  add(variable: Variable): void {
    const { point } = this;
    if (point.basis.variables.length === point.value.length) throw new Error("the simplex has no room for a column");
    point.basis.add(variable);
    point.value[variable.index] = point.side[variable.index] = 0;
    point.reduced[variable.index] = variable.costAt(this.prices);
    point.read(variable.index);
  }

  /** One that was added, and is not basic. */
  remove(variable: Variable): void {
    const { basis, value, side, reduced } = this.point;
    const [{ index }, last] = [variable, basis.variables.length - 1];
    basis.remove(variable);
    if (index === last) return;
    value[index] = value[last];
    side[index] = side[last];
    reduced[index] = reduced[last];
    this.point.read(index);
  }

  save(): Saved {
    const { value, side } = this.point;
    const values = new Float32Array(value.subarray(0, this.permanent));
    return { basic: this.basic, values, sides: side.slice(0, this.permanent) };
  }

  /** Call `restart` or `restore` next. */
  load({ basic, values, sides }: Saved): void {
    const { point } = this;
    for (const variable of basic) if (variable.index === OUTSIDE) this.add(variable);
    point.basis.invert(basic, this.mayPivot);
    point.value.fill(0).set(values);
    point.side.set(sides);
  }

  /** After a change of the penalty or the basis. Call `optimise` next. */
  restart(): void {
    this.point.findValues();
    this.findSides();
  }

  /** After a change of bounds, with the basis and the sides that were optimal before it. */
  restore(): void {
    const { point } = this;
    const { basic, variables, size } = point.basis;
    if (point.basis.exchanges >= PIVOTS_BETWEEN_INVERSIONS) point.basis.invert(this.basic, this.mayPivot);
    point.findValues();
    for (const index of basic) if (variables[index].excessCost === Infinity) point.side[index] = 0;
    point.findPrices();
    for (let left = size; left > 0 && this.mayPivot() && dualStep(point); left--) this.pivots++;
    this.findSides();
  }

  optimise(): void {
    const { point, primal } = this;
    primal.begin();
    for (let left = MOST_PIVOTS_FOR_A_ROW * point.basis.size; left > 0 && this.mayPivot(); left--) {
      const entering = primal.chooseEntering();
      if (entering === OUTSIDE) break;
      this.pivots++;
      // Negative patterns pay at this penalty.
      if (!primal.step(entering)) point.penalty *= 2;
      else if (point.basis.exchanges >= PIVOTS_BETWEEN_INVERSIONS) point.basis.invert(this.basic, this.mayPivot);
      else continue;
      this.restart();
    }
    this.readPrices();
  }

  /** Once it is late, it asks every time, since a later caller may have time again. */
  private readonly mayPivot = (): boolean => {
    if ((this.workSinceLook += this.prices.length ** 2) < WORK_BETWEEN_LOOKS && !this.isLate) return true;
    this.workSinceLook = 0;
    return !(this.isLate = this.shouldStop());
  };

  private findSides(): void {
    const { point } = this;
    for (const index of point.basis.basic)
      if (Math.abs(point.offPiece(index)) > FEASIBLE) point.side[index] = point.sideOf(index);
    point.findPrices();
    this.readPrices();
  }

  private readPrices(): void {
    for (let row = 0; row < this.prices.length; row++) this.prices[row] = -this.point.reduced[row];
  }
}
