// The linear algebra of a simplex: its columns, which of them are basic, and the dense inverse of those. The first columns
// are the rows' slacks. Most stay basic, and then their column of the inverse is minus a unit vector and is not stored.
import { OUTSIDE, type Variable } from "./variable.js";
import { padded, Vectors } from "./vectors.js";

/** What is left of a zero by rounding. */
const DUST = 1e-12;

export class Basis {
  readonly size: number;
  readonly variables: Variable[];
  /** By row, the index of its basic variable; and by index, its row or OUTSIDE. */
  readonly basic: Int32Array;
  readonly position: Int32Array;
  /** By row: the inverse times a column, and the rows where that is not 0. */
  readonly direction: Float64Array;
  readonly reached: Int32Array;
  reachedCount = 0;
  /** By index: one row of the inverse times each column. */
  readonly rates: Float64Array;
  /** By row. */
  readonly norms: Float64Array;
  exchanges = 0;

  private readonly vectors: Vectors;
  /** The rows whose slacks are not basic. */
  private readonly stored: number[] = [];
  /** The inverse is kept by columns. The other variables' coefficients are kept by rows, with their costs as one more. */
  private readonly inverse: number;
  private readonly height: number;
  private readonly matrix: number;
  private readonly width: number;
  private readonly otherRates: Float64Array;
  private readonly sums: Float64Array;

  /** @param slacks by row, a variable with the coefficient −1 there and no other. */
  constructor(slacks: readonly Variable[], mostOthers: number) {
    const size = (this.size = slacks.length);
    const vectors = (this.vectors = new Vectors((size + 4) * (padded(size) + padded(mostOthers)), 2 * size + 1));
    this.variables = slacks.map((slack, index) => Object.assign(slack, { index }));
    this.basic = Int32Array.from(slacks.keys());
    this.position = new Int32Array(size + mostOthers).fill(OUTSIDE);
    this.position.set(this.basic);
    this.inverse = vectors.reserve(size * (this.height = padded(size)));
    this.matrix = vectors.reserve((size + 1) * (this.width = padded(mostOthers)));
    this.direction = vectors.view(size);
    this.norms = vectors.view(size);
    this.rates = vectors.view(size + this.width);
    this.otherRates = this.rates.subarray(size);
    this.sums = vectors.view(mostOthers);
    this.reached = new Int32Array(size);
  }

  add(variable: Variable): void {
    variable.index = this.variables.push(variable) - 1;
    this.position[variable.index] = OUTSIDE;
    this.write(variable);
  }

  /** It must not be basic. The last variable takes its place. */
  remove(variable: Variable): void {
    const { index } = variable;
    const last = this.variables.pop()!;
    this.erase(variable);
    variable.index = OUTSIDE;
    if (last === variable) return;
    this.erase(last);
    const row = (this.position[index] = this.position[last.index]);
    if (row !== OUTSIDE) this.basic[row] = index;
    (this.variables[index] = last).index = index;
    this.write(last);
  }

  /** Makes as many of these basic as are independent, and as there is time for. Slacks fill the other rows. */
  invert(wanted: readonly Variable[], mayPivot: () => boolean): void {
    const { size, basic, direction, reached } = this;
    const kept = new Uint8Array(size);
    for (const { index } of wanted) if (index < size) kept[index] = 1;
    this.position.fill(OUTSIDE);
    for (let row = 0; row < size; row++) basic[row] = this.position[row] = row;
    this.stored.length = 0;
    for (const { index } of wanted) {
      if (index < size) continue;
      if (!mayPivot()) break;
      this.findDirection(index);
      let best = -1;
      for (let i = 0, largest = 1e-5; i < this.reachedCount; i++)
        if (kept[reached[i]] === 0 && Math.abs(direction[reached[i]]) > largest)
          largest = Math.abs(direction[(best = reached[i])]);
      if (best < 0) continue;
      kept[best] = 1;
      this.exchange(index, best);
    }
    this.exchanges = 0;
  }

  findDirection(index: number): void {
    const { rows, coefficients } = this.variables[index];
    this.solve(rows, coefficients);
  }

  /** Sets `direction` for any column. */
  solve(rows: readonly number[], coefficients: readonly number[]): void {
    const { size, vectors, position, direction, reached } = this;
    for (let i = 0; i < rows.length; i++)
      if (position[rows[i]] === OUTSIDE) vectors.list(this.inverse + rows[i] * this.height, coefficients[i]);
    vectors.sum(direction, size);
    for (let i = 0; i < rows.length; i++)
      if (position[rows[i]] !== OUTSIDE) direction[position[rows[i]]] -= coefficients[i];
    let count = 0;
    for (let row = 0; row < size; row++)
      if (Math.abs(direction[row]) > DUST) reached[count++] = row;
      else direction[row] = 0;
    this.reachedCount = count;
  }

  /** The variable whose direction has been found takes this row. */
  exchange(index: number, row: number): void {
    const { size, vectors, stored, direction, height } = this;
    const { data } = vectors;
    const left = this.basic[row];
    if (left < size) {
      const start = this.inverse + left * height;
      data.fill(0, start, start + height)[start + row] = -1;
      stored.push(left);
    }
    if (index < size) {
      stored[stored.indexOf(index)] = stored[stored.length - 1];
      stored.pop();
    }
    this.position[left] = OUTSIDE;
    this.position[(this.basic[row] = index)] = row;

    const pivot = direction[row];
    direction[row] = 0;
    for (let i = 0; i < stored.length; i++) {
      const start = this.inverse + stored[i] * height;
      const factor = data[start + row] / pivot;
      if (Math.abs(factor) > DUST) vectors.list(start, -(data[start + row] = factor));
      else data[start + row] = 0;
    }
    vectors.addToEach(direction, size);
    this.exchanges++;
  }

  findRates(row: number): void {
    const { size, vectors, stored, rates, width } = this;
    rates.fill(0, 0, size);
    for (let i = 0; i < stored.length; i++) {
      const entry = vectors.data[this.inverse + stored[i] * this.height + row];
      if (Math.abs(entry) <= DUST) continue;
      rates[stored[i]] = -entry;
      vectors.list(this.matrix + stored[i] * width, entry);
    }
    if (this.basic[row] < size) {
      rates[this.basic[row]] = 1;
      vectors.list(this.matrix + this.basic[row] * width, -1);
    }
    vectors.sum(this.otherRates, this.variables.length - size);
  }

  /** The squared length of each row of the inverse, over the stored columns in these units. */
  findNorms(units: Float64Array): void {
    const { vectors, stored } = this;
    for (let i = 0; i < stored.length; i++) vectors.list(this.inverse + stored[i] * this.height, units[stored[i]]);
    vectors.sumSquares(this.norms, this.size);
  }

  /** Writes each variable's reduced cost, where the basic ones cost these `slopes`, by row. A row's price is minus its slack's. */
  findReducedCosts(slopes: Float64Array, reduced: Float64Array): void {
    const { size, vectors, position, reached, width } = this;
    const { data } = vectors;
    let count = 0;
    for (let row = 0; row < size; row++) if (slopes[row] !== 0) reached[count++] = row;
    for (let column = 0; column < size; column++) {
      let price = 0;
      if (position[column] !== OUTSIDE) price = slopes[position[column]];
      else
        for (let i = 0, start = this.inverse + column * this.height; i < count; i++)
          price -= slopes[reached[i]] * data[start + reached[i]];
      reduced[column] = -price;
      if (price !== 0) vectors.list(this.matrix + column * width, price);
    }
    vectors.list(this.matrix + size * width, 1);
    vectors.sum(this.sums, this.variables.length - size);
    reduced.set(this.sums.subarray(0, this.variables.length - size), size);
  }

  /** A variable may name a row more than once, as a room does that teaches two tiers of a subject. */
  private write({ index, rows, coefficients, cost }: Variable): void {
    const { data } = this.vectors;
    const at = this.matrix + index - this.size;
    for (let i = 0; i < rows.length; i++) data[at + rows[i] * this.width] += coefficients[i];
    data[at + this.size * this.width] = cost;
  }

  private erase({ index, rows }: Variable): void {
    for (const row of rows) this.vectors.data[this.matrix + index - this.size + row * this.width] = 0;
  }
}
