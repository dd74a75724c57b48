import { roomAt } from "../../instances/problem/strides.js";
import type { LoadCosts } from "../orders/load-costs.js";
import type { OrderCosts } from "../orders/order-costs.js";
import type { Layout } from "./layout.js";

/**
 * The order LP's dual value at the present layout's prices. By weak duality it bounds the LP of any other layout
 * from below, and since it is a sum over rooms, a neighbour needs only its own rooms worked out again.
 */
export class PriceBound {
  readonly price: Float64Array;
  private readonly prices: Float64Array;
  private readonly roomValue: Float64Array;
  private readonly orders: Int32Array;
  private total = 0;

  constructor(
    private readonly layout: Layout,
    private readonly costs: OrderCosts,
    private readonly loads: LoadCosts,
  ) {
    this.price = new Float64Array(loads.rowCount);
    this.prices = new Float64Array(costs.sumCount);
    this.orders = new Int32Array(costs.groupCount);
    this.roomValue = new Float64Array(layout.roomCount);
  }

  /** Takes the layout as it stands, with these prices, as the point from which neighbours are judged. */
  anchor(price: Float64Array): void {
    this.price.set(price);
    this.costs.sumRows(price, this.prices);
    this.total = 0;
    for (let room = 0; room < this.roomValue.length; room++) this.total += this.roomValue[room] = this.valueOf(room);
  }

  /** Like `anchor` with unchanged prices, for the changes that the layout is about to commit. */
  follow(): void {
    for (let i = 0; i < this.layout.changeCount; i++) {
      const room = roomAt(this.layout.changed[i]);
      this.total -= this.roomValue[room];
      this.total += this.roomValue[room] = this.valueOf(room);
    }
  }

  /** The bound for the layout with its uncommitted changes. The load costs must be up to date. */
  evaluate(): number {
    const { changed, changeCount } = this.layout;
    let bound = this.total;
    for (let i = 0; i < changeCount; i++) {
      const room = roomAt(changed[i]);
      let first = 0;
      while (roomAt(changed[first]) !== room) first++;
      if (first === i) bound += this.valueOf(room) - this.roomValue[room];
    }
    for (let c = 0; c < this.price.length; c++) bound -= this.loads.creditAt(c, this.price[c]);
    return bound;
  }

  private valueOf(room: number): number {
    const { costs, prices } = this;
    costs.updateRoom(this.layout.offerings, room);
    costs.sumStays(room, this.price, prices);
    return costs.chooseCheapest(costs.firstGroup[room], costs.firstGroup[room + 1], prices, this.orders);
  }
}
