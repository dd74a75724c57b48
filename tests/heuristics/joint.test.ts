// The parts of the joint search, against the checker and against an integer program.
import { expect, test } from "vitest";
import { combinationsOf, indexInstance, withGroups } from "../../core/indexed-instance.js";
import { toJointPlan } from "../../core/regrouping.js";
import { ClassEvaluator } from "../../heuristics/joint/class-evaluator.js";
import { ClassLayout } from "../../heuristics/joint/class-layout.js";
import { ClassNeighbourhoods } from "../../heuristics/joint/neighbourhoods.js";
import { TIE } from "../../heuristics/vns/evaluator.js";
import { classCauses, countingCauses } from "../../instances/checker/causes.js";
import { checkPlan } from "../../instances/checker/check.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { toPlan } from "../../instances/problem/numbering.js";
import { fixingAtLeast } from "../../instances/problem/policies.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { jointClassModel } from "../../models/joint/pooled.js";
import { range } from "../../support/arrays.js";
import { seededRandom } from "../../support/random.js";
import { jointInstance } from "../crosscheck/edge-instances.js";

const SCHOOLS = range(40)
  .map((seed) => ({ ...jointInstance(seed, false), shortfallWeight: [5, 0.5, 2][seed % 3] }))
  .filter((instance) => classCauses(instance).length + countingCauses(instance).length === 0);

function searchOn(instance, minFixed = 0) {
  const random = seededRandom("joint parts");
  const indexed = withGroups(indexInstance(instance), combinationsOf(indexInstance(instance)));
  const layout = new ClassLayout(indexed, true, random);
  const neighbourhoods = new ClassNeighbourhoods(layout, fixingAtLeast(minFixed), random);
  layout.restore(neighbourhoods.start());
  return { indexed, layout, neighbourhoods, evaluator: new ClassEvaluator(layout, random, 1000) };
}

test("a proposal keeps every room's own rules, fixes only what is taught or forbidden, and can be undone", () => {
  let made = 0;
  for (const [i, instance] of SCHOOLS.entries()) {
    const { layout, neighbourhoods } = searchOn(instance, i % 4);
    for (const step of range(60)) {
      const [before, hash] = [layout.snapshot(), layout.hash(0)];
      const isLegal = neighbourhoods.propose();
      if (isLegal) {
        made++;
        const empty = { ...instance, students: [] };
        const { errors } = checkPlan(empty, toPlan(empty, layout.offerings, new Int32Array()));
        expect(errors.filter((error) => error.startsWith("room"))).toEqual([]);
        for (const room of layout.adminRooms)
          for (const k of range(layout.courseCount))
            if ((layout.fixed[room] >> k) & 1)
              expect(layout.teaches(room, k) || !layout.indexed.rooms[room].teachable.includes(k)).toBe(true);
      }
      if (isLegal && step % 2 === 0) layout.commit();
      else expect((layout.undo(), [layout.snapshot(), layout.hash(0)])).toEqual([before, hash]);
    }
  }
  expect(made).toBeGreaterThan(400);
});

test("a layout's price is that of its best classes, or a little less where the LP has fractions", async () => {
  const excesses: number[] = [];
  for (const [i, instance] of SCHOOLS.entries()) {
    const { indexed, layout, neighbourhoods, evaluator } = searchOn(instance, i % 2);
    const breaches = () => 1e4 * layout.unstaffed;
    let cost = evaluator.evaluate(Infinity) + breaches();
    for (let left = 150; left > 0; left--) {
      const next = neighbourhoods.propose() ? evaluator.evaluate(cost - breaches()) + breaches() : Infinity;
      if (next === Infinity) layout.undo();
      else [cost] = [next, evaluator.accept()];
    }
    if (layout.unstaffed > 0) continue;
    const { model } = jointClassModel(indexed, layout.snapshot());
    const { values } = await solveWithHighs(model, UNLIMITED);
    if (!values) continue;
    const optimum = model.objectiveAt(values);
    expect([cost < optimum + TIE, evaluator.isValid()]).toEqual([true, true]);
    // No quicker bound rejects it at that price.
    expect(evaluator.evaluate(optimum + TIE)).toBeLessThan(optimum + TIE);
    excesses.push(optimum - cost);
    const found = evaluator.realise(evaluator.solve(Infinity));
    if (found)
      expect(PROBLEMS.joint.check(instance, toJointPlan(instance, found)).objective).toBeCloseTo(found.cost, 6);
  }
  expect(excesses.length).toBeGreaterThan(10);
  expect(excesses.filter((excess) => excess < TIE).length).toBeGreaterThan(0.8 * excesses.length);
});
