// A flow of least cost into one sink, built up one unit at a time along shortest paths.
import TinyQueue from "tinyqueue";

export interface Arc {
  readonly from: Junction;
  readonly to: Junction;
  readonly capacity: number;
  /** Of its first unit, and at least 0. Each further unit costs `rise` more than the one before. */
  readonly cost: number;
  readonly rise: number;
  flow: number;
}

export class Junction {
  /** Those that leave it and those that enter it. */
  readonly arcs: Arc[] = [];
  /** Added to the costs, these keep every step that can still be taken at 0 or more, as Dijkstra's search needs. */
  potential = 0;

  connect(to: Junction, capacity: number, cost = 0, rise = 0): Arc {
    const arc = { from: this, to, capacity, cost, rise, flow: 0 };
    this.arcs.push(arc);
    to.arcs.push(arc);
    return arc;
  }
}

/** Sends one more unit, rerouting earlier ones where that is cheaper. There must be a way. */
export function sendUnit(source: Junction, sink: Junction): void {
  const reached = new Map<Junction, { distance: number; by?: Arc }>([[source, { distance: 0 }]]);
  const settled = new Set<Junction>();
  // Among equals the sink goes first, which ends the search.
  const queue = new TinyQueue<readonly [number, Junction]>(
    [[0, source]],
    (a, b) => a[0] - b[0] || Number(b[1] === sink) - Number(a[1] === sink),
  );
  for (let [distance, at] = queue.pop()!; at !== sink; [distance, at] = queue.pop()!) {
    if (settled.has(at)) continue;
    settled.add(at);
    for (const arc of at.arcs) {
      const isForward = arc.from === at;
      if (arc.flow === (isForward ? arc.capacity : 0)) continue;
      const next = isForward ? arc.to : arc.from;
      const cost = isForward ? arc.cost + arc.rise * arc.flow : -(arc.cost + arc.rise * (arc.flow - 1));
      const further = distance + cost + at.potential - next.potential;
      if (further >= (reached.get(next)?.distance ?? Infinity)) continue;
      reached.set(next, { distance: further, by: arc });
      queue.push([further, next]);
    }
  }
  for (const junction of settled) junction.potential += reached.get(junction)!.distance - reached.get(sink)!.distance;
  for (let at = sink, arc; (arc = reached.get(at)!.by); at = arc.to === at ? arc.from : arc.to)
    arc.flow += arc.to === at ? 1 : -1;
}
