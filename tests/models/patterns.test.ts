import { expect, test } from "vitest";
import { indexInstance } from "../../instances/indexed/indexed-instance.js";
import { range } from "../../instances/support/arrays.js";
import { seededRandom } from "../../instances/support/random.js";
import { masterOf } from "../../models/patterns/master.js";
import { Pricing, courseIn } from "../../models/patterns/pricing.js";
import { largerInstance } from "../crosscheck/edge-instances.js";

// A proof's bound is a sum of these costs, so one that is too high would be a false proof.
test.each(range(30))("an offer's price is no more than that of its own column, seed %i", (seed) => {
  const indexed = indexInstance(largerInstance(seed));
  const master = masterOf(indexed);
  const pricing = new Pricing(indexed, master);
  const random = seededRandom("prices", seed);
  const count = indexed.courseCount;
  const offers = range(count ** 3).filter(
    (offer) => new Set([0, 1, 2].map((slot) => courseIn(offer, slot, count))).size === 3,
  );
  // Below a half, no stayer's saving is raised to 0, and the two must be equal.
  for (const scale of [0.45, 3]) {
    const prices = Float64Array.from(master.slacks, () => scale * random());
    for (const { row } of master.blocks) prices[row] = 0;
    for (const row of master.countRows) master.slacks[row].upper = 1;
    pricing.setPrices(prices, 0);
    master.blocks.forEach((_, block) => {
      const costs = new Float64Array(offers.length);
      pricing.priceOffers(block, offers, costs);
      const excess = offers.map((offer, i) => costs[i] - pricing.patternOf(block, offer).costAt(prices));
      expect(Math.max(...excess)).toBeLessThan(1e-8);
      if (scale < 0.5) expect(Math.min(...excess)).toBeGreaterThan(-1e-8);
    });
  }
});
