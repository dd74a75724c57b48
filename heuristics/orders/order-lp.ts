// The best way to share groups of students among their options, such as course orders, as a linear program:
//
//   min  Σ moves[i] · f[i] + Σ_r cost_r(load[r])
//   with Σ f[i] = size[g] over each group's options, f ≥ 0, and load[r] = Σ f[i] over the options that count in row r,
//
// where cost_r is convex and piecewise linear. We solve it by a long-step dual simplex with generalised upper bounds:
// each group keeps one "key" option outside the basis, whose width therefore does not grow with the groups. The dual
// value only rises, so a bad neighbour is rejected the moment it passes the cut-off.
//
// A pivot has four steps. `chooseLeaving` finds the basic variable that is furthest out of range. `aim` works out how
// the prices must move to bring it back. `listBreaks` finds the steps at which that would make a row pass a knot, or a
// group prefer another option. `ascend` passes those breaks for as long as the dual value rises, and the next one enters.
import type { Options } from "./options.js";
import type { RowCosts } from "./row-costs.js";

const TINY = 1e-9;
const MOST_PIVOTS_FOR_A_ROW = 6;
const IN_BASIS = 0;

export class OrderLp {
  /** By row, what a seat there is worth: from −w where students are lacking up to the penalty where seats are. */
  readonly price: Float64Array;
  /** Those of the last solve. */
  pivots = 0;

  private readonly width: number;
  /** By place in the basis: an option, or the load of row `~entry`. */
  private readonly basic: Int32Array;
  /**
   * The basis inverse, at `column * width + place`. It starts as −I, and a column changes only once its place has been
   * pivoted on. Few ever are, so only those columns, listed in `dense`, are stored and worked on.
   */
  private readonly inverse: Float64Array;
  private readonly dense: Int32Array;
  private readonly isDense: Uint8Array;
  private denseCount = 0;
  private readonly value: Float64Array;
  private readonly key: Int32Array;
  /** By group, its options in the basis and the students who follow them. */
  private readonly splits: Int32Array;
  private readonly splitStudents: Float64Array;
  /** By row: the load if every group followed its key. */
  private readonly keyLoad: Float64Array;
  /** By row, the knot at which its load rests, or IN_BASIS. */
  private readonly rest: Int8Array;
  /** By row in the basis, the first and last knot between which its present price is right. */
  private readonly firstKnot: Int8Array;
  private readonly lastKnot: Int8Array;
  /** `price` and `direction`, summed over routes and stays. */
  private readonly prices: Float64Array;
  private readonly rates: Float64Array;
  /** By group, a rate that none of its options is below. */
  private readonly lowestRate: Float64Array;
  private readonly column: Float64Array;
  private readonly direction: Float64Array;
  /** The entering column, multiplied by the inverse; zero between pivots. */
  private readonly entering: Float64Array;
  /** The step at which each candidate changes state: its group or `~row`, and for a group the option that takes over. */
  private readonly breakAt: Float64Array;
  private readonly breakOwner: Int32Array;
  private readonly breakOption: Int32Array;
  private leavingPlace = 0;
  private leavingExcess = 0;
  private dual = 0;

  constructor(
    private readonly costs: Options,
    private readonly loads: RowCosts,
  ) {
    const width = (this.width = loads.rowCount);
    this.price = new Float64Array(width);
    this.basic = new Int32Array(width);
    this.inverse = new Float64Array(width * width);
    this.dense = new Int32Array(width);
    this.isDense = new Uint8Array(width);
    this.value = new Float64Array(width);
    this.key = new Int32Array(costs.groupCount);
    this.splits = new Int32Array(costs.groupCount);
    this.splitStudents = new Float64Array(costs.groupCount);
    this.keyLoad = new Float64Array(width);
    this.rest = new Int8Array(width);
    this.firstKnot = new Int8Array(width);
    this.lastKnot = new Int8Array(width);
    this.prices = new Float64Array(costs.sumCount);
    this.direction = new Float64Array(width);
    this.rates = new Float64Array(costs.sumCount);
    this.lowestRate = new Float64Array(costs.groupCount);
    this.column = new Float64Array(width);
    this.entering = new Float64Array(width);
    this.breakAt = new Float64Array(width + costs.groupCount);
    this.breakOwner = new Int32Array(width + costs.groupCount);
    this.breakOption = new Int32Array(width + costs.groupCount);
  }

  /** The optimum for the present costs, or a lower bound above `cutOff`. `start` gives the first prices. */
  solve(start: Float64Array, cutOff: number): number {
    this.reset(start);
    const mostPivots = MOST_PIVOTS_FOR_A_ROW * this.width;
    for (this.pivots = 0; this.pivots < mostPivots && this.dual <= cutOff && this.chooseLeaving();) {
      this.pivots++;
      this.aim();
      if (!this.ascend(this.listBreaks(), cutOff)) break;
    }
    return this.dual;
  }

  /** The last solution in whole students. */
  roundInto(orders: Int32Array): void {
    const { size, groupCount } = this.costs;
    orders.fill(0);
    for (let g = 0; g < groupCount; g++) orders[this.key[g]] = size[g];
    for (let place = 0; place < this.width; place++) {
      const at = this.basic[place];
      if (at < 0) continue;
      const key = this.key[this.costs.groupOf[at]];
      const students = Math.max(0, Math.min(orders[key], Math.round(this.value[place])));
      orders[at] += students;
      orders[key] -= students;
    }
  }

  /** Every load starts in the basis at its given price, and every group on its cheapest option: dual feasible. */
  private reset(start: Float64Array): void {
    const { costs, loads, width, price } = this;
    this.denseCount = 0;
    let dual = 0;
    for (let c = 0; c < width; c++) {
      this.makeBasic(c, loads.startingPrice(c, start[c]));
      dual -= loads.creditAt(c, price[c]);
      this.basic[c] = ~c;
      this.isDense[c] = 0;
      this.direction[c] = 0;
      this.keyLoad[c] = 0;
    }
    costs.sumRows(price, this.prices);
    dual += costs.chooseCheapest(this.prices, this.key);
    for (let g = 0; g < costs.groupCount; g++) costs.addTo(this.keyLoad, this.key[g], costs.size[g]);
    this.splits.fill(0);
    this.dual = dual;
  }

  private makeBasic(row: number, price: number): void {
    const { slopes } = this.loads;
    let piece = 0;
    while (piece < 2 && slopes[row * 4 + piece] < price) piece++;
    this.price[row] = price;
    this.rest[row] = IN_BASIS;
    this.firstKnot[row] = piece;
    this.lastKnot[row] = slopes[row * 4 + piece] === price ? piece + 1 : piece;
  }

  private setKey(group: number, option: number): void {
    const { costs, keyLoad, key } = this;
    costs.addTo(keyLoad, key[group], -costs.size[group]);
    key[group] = option;
    costs.addTo(keyLoad, option, costs.size[group]);
  }

  /** Works out the basic values and picks the one furthest out of range. False when there is none: optimal. */
  private chooseLeaving(): boolean {
    const { width, inverse, basic, value, dense, denseCount, keyLoad, splitStudents } = this;
    for (let place = 0; place < width; place++) value[place] = this.isDense[place] === 1 ? 0 : keyLoad[place];
    for (let i = 0; i < denseCount; i++) {
      const c = dense[i];
      const rhs = (this.rest[c] === IN_BASIS ? 0 : this.loads.knots[c * 4 + this.rest[c]]) - keyLoad[c];
      for (let place = 0, at = c * width; place < width; place++, at++) value[place] += inverse[at] * rhs;
      if (basic[c] >= 0) splitStudents[this.costs.groupOf[basic[c]]] = 0;
    }
    let worst = 1e-7;
    let leaving = -1;
    for (let place = 0; place < width; place++) {
      const total = value[place];
      if (basic[place] >= 0) splitStudents[this.costs.groupOf[basic[place]]] += total;
      const excess = basic[place] >= 0 ? Math.min(total, 0) : this.loadExcess(~basic[place], total);
      if (Math.abs(excess) <= worst) continue;
      worst = Math.abs(excess);
      leaving = place;
      this.leavingExcess = excess;
    }
    let overdrawn = -1;
    for (let i = 0; i < denseCount; i++) {
      const place = dense[i];
      if (basic[place] < 0) continue;
      const group = this.costs.groupOf[basic[place]];
      if (splitStudents[group] - this.costs.size[group] <= worst) continue;
      worst = splitStudents[group] - this.costs.size[group];
      overdrawn = place;
    }
    if (overdrawn >= 0) {
      this.exchangeKey(overdrawn);
      this.leavingExcess = -worst;
    }
    this.leavingPlace = overdrawn >= 0 ? overdrawn : leaving;
    return this.leavingPlace >= 0;
  }

  /** How far a load lies outside the range in which its present price is right. */
  private loadExcess(row: number, load: number): number {
    const least = this.loads.knots[row * 4 + this.firstKnot[row]];
    return load < least ? load - least : Math.max(0, load - this.loads.knots[row * 4 + this.lastKnot[row]]);
  }

  /** A key with a negative head-count trades places with a basic option of its group, so that it can leave. */
  private exchangeKey(place: number): void {
    const { width, inverse, basic } = this;
    const group = this.costs.groupOf[basic[place]];
    for (let i = 0; i < this.denseCount; i++) {
      const column = this.dense[i] * width;
      let total = 0;
      for (let other = 0; other < width; other++)
        if (basic[other] >= 0 && this.costs.groupOf[basic[other]] === group) total += inverse[column + other];
      inverse[column + place] = -total;
    }
    const option = basic[place];
    basic[place] = this.key[group];
    this.setKey(group, option);
  }

  /** Sets `direction` and `rates`, and takes the leaving variable out of the basis. */
  private aim(): void {
    const { width, dense, direction } = this;
    const leaving = this.basic[this.leavingPlace];
    const sign = this.leavingExcess > 0 ? -1 : 1;
    if (this.isDense[this.leavingPlace] === 0) this.storeColumn(this.leavingPlace);
    for (let i = 0; i < this.denseCount; i++)
      direction[dense[i]] = sign * this.inverse[dense[i] * width + this.leavingPlace];
    this.costs.sumRows(direction, this.rates);
    if (leaving >= 0) this.splits[this.costs.groupOf[leaving]]--;
    else this.rest[~leaving] = sign < 0 ? this.lastKnot[~leaving] : this.firstKnot[~leaving];
  }

  /** Notes the first break of each row and group that has one, and returns their number. */
  private listBreaks(): number {
    const { costs, dense, direction, rates, lowestRate, key } = this;
    const { route, stay } = costs;
    let count = 0;
    for (let i = 0; i < this.denseCount; i++)
      if (this.rest[dense[i]] !== IN_BASIS && Math.abs(direction[dense[i]]) > TINY)
        this.noteRowBreak(count++, dense[i]);
    // Most groups already follow the option whose price rises least, and can be passed over at a glance.
    costs.lowestOf(rates, lowestRate);
    for (let g = 0; g < costs.groupCount; g++)
      if (rates[route[key[g]]] + rates[stay[key[g]]] > lowestRate[g] + TINY && this.noteGroupBreak(count, g)) count++;
    return count;
  }

  /** False if nothing entered, as when the cut-off is passed. */
  private ascend(breaks: number, cutOff: number): boolean {
    const { costs, direction, breakAt, breakOwner, rates, key } = this;
    const { route, stay } = costs;
    let slope = Math.abs(this.leavingExcess);
    for (let step = 0; ;) {
      let next = 0;
      for (let i = 1; i < breaks; i++) if (breakAt[i] < breakAt[next]) next = i;
      if (breaks === 0 || !(breakAt[next] < Infinity)) return false;
      this.dual += slope * Math.max(0, breakAt[next] - step);
      step = Math.max(step, breakAt[next]);
      if (this.dual > cutOff) {
        this.movePrices(step);
        return false;
      }

      // Pass the break if the dual value still rises beyond it; otherwise its owner enters the basis.
      const owner = breakOwner[next];
      const option = this.breakOption[next];
      if (owner < 0) {
        const row = ~owner;
        const knot = row * 4 + this.rest[row];
        const way = direction[row] > 0 ? 1 : -1;
        slope -= (this.loads.knots[knot + way] - this.loads.knots[knot]) * direction[row];
        if (slope <= TINY) return this.enterRow(row, step);
        this.rest[row] += way;
        this.noteRowBreak(next, row);
      } else {
        const keyRate = rates[route[key[owner]]] + rates[stay[key[owner]]];
        slope -= costs.size[owner] * (keyRate - rates[route[option]] - rates[stay[option]]);
        if (slope <= TINY || this.splits[owner] > 0) return this.enterOption(owner, option, step);
        this.setKey(owner, option);
        this.noteGroupBreak(next, owner);
      }
    }
  }

  private storeColumn(row: number): void {
    for (let place = 0; place < this.width; place++) this.inverse[row * this.width + place] = place === row ? -1 : 0;
    this.isDense[row] = 1;
    this.dense[this.denseCount++] = row;
  }

  private noteRowBreak(index: number, row: number): void {
    this.breakAt[index] = (this.nextSlope(row) - this.price[row]) / this.direction[row];
    this.breakOwner[index] = ~row;
  }

  /** The slope that a resting row's price meets next. */
  private nextSlope(row: number): number {
    return this.loads.slopes[row * 4 + this.rest[row] - (this.direction[row] > 0 ? 0 : 1)];
  }

  private noteGroupBreak(index: number, group: number): boolean {
    const { prices, rates } = this;
    const { moves, route, stay } = this.costs;
    const key = this.key[group];
    const keyRate = rates[route[key]] + rates[stay[key]];
    const keyCost = moves[key] + prices[route[key]] + prices[stay[key]];
    let first = Infinity;
    let option = 0;
    for (let i = this.costs.first[group], end = this.costs.first[group + 1]; i < end; i++) {
      const gain = keyRate - rates[route[i]] - rates[stay[i]];
      if (gain <= TINY) continue;
      const gap = moves[i] + prices[route[i]] + prices[stay[i]] - keyCost;
      if (gap >= first * gain) continue;
      first = gap / gain;
      option = i;
    }
    this.breakOption[index] = option;
    this.breakAt[index] = first;
    this.breakOwner[index] = group;
    return first < Infinity;
  }

  private enterRow(row: number, step: number): true {
    this.movePrices(step);
    this.makeBasic(row, this.nextSlope(row));
    this.addColumn(row, -1);
    return this.pivot(~row);
  }

  private enterOption(group: number, option: number, step: number): true {
    const { costs, column } = this;
    this.movePrices(step);
    costs.addTo(column, option, 1);
    costs.addTo(column, this.key[group], -1);
    for (let row = 0; row < column.length; row++) {
      if (column[row] === 0) continue;
      this.addColumn(row, column[row]);
      column[row] = 0;
    }
    this.splits[group]++;
    return this.pivot(option);
  }

  private addColumn(row: number, sign: number): void {
    const { width, inverse, entering } = this;
    if (this.isDense[row] === 0) entering[row] -= sign;
    else for (let place = 0, at = row * width; place < width; place++, at++) entering[place] += sign * inverse[at];
  }

  private movePrices(step: number): void {
    for (let c = 0; c < this.width; c++) if (this.rest[c] !== IN_BASIS) this.price[c] += step * this.direction[c];
    for (let i = 0; i < this.prices.length; i++) this.prices[i] += step * this.rates[i];
  }

  private pivot(variable: number): true {
    const { width, inverse, entering, leavingPlace } = this;
    for (let i = 0; i < this.denseCount; i++) {
      const column = this.dense[i] * width;
      const factor = inverse[column + leavingPlace] / entering[leavingPlace];
      if (factor === 0) continue;
      for (let place = 0; place < width; place++) inverse[column + place] -= factor * entering[place];
      inverse[column + leavingPlace] = factor;
    }
    for (let place = 0; place < width; place++) entering[place] = 0;
    this.basic[leavingPlace] = variable;
    return true;
  }
}
