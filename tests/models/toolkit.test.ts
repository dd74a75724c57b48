import { describe, expect, test } from "vitest";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { withClasses } from "../../instances/problem/instance.js";
import { loadBackend } from "../../models/backends/index.js";
import { requireAllowed, slackOf } from "../../models/backends/options.js";
import {
  groupedAdminModel,
  groupedModel,
  LinearModel,
  paperAdminModel,
  paperModel,
  seat,
  solveModel,
} from "../../models/index.js";
import { columnNames } from "../../models/linear/model-files.js";
import { seededRandom } from "../../support/random.js";
import { bestClasses, bestObjective } from "../helpers/brute-force.js";
import { hasPackage, isInstalled } from "../helpers/cli.js";
import { awkwardInstance, SMALL, SMALL_PLAN, SMALL_SLOTTING, TIERED } from "../helpers/instances.js";

const AT_HAND = {
  highs: true,
  jslp: true,
  cbc: isInstalled("cbc"),
  cplex: hasPackage("cplex"),
  gurobi: hasPackage("gurobipy"),
  scip: hasPackage("pyscipopt"),
  highspy: hasPackage("highspy"),
};

async function valuesAt({ model, encode }, solution) {
  for (const [variable, value] of encode(solution)) model.lower[variable] = model.upper[variable] = value;
  const { values } = await solveModel(model);
  return (...variables: number[]) => variables.map((variable) => Math.round(values![variable]) + 0);
}

describe("variables by ids", () => {
  test("those of the grouped model read a known plan", async () => {
    const own = groupedModel(SMALL, { breakSymmetry: false });
    const at = await valuesAt(own, SMALL_PLAN);
    expect(at(own.section("B", 1, "biology"), own.section("B", 2, "biology"))).toEqual([1, 0]);
    expect(at(own.takers("S2", 0, "physics"), own.stayers("S2", 0, "physics"))).toEqual([2, 2]);
    expect(at(own.takers("S6", 0, "physics"), own.stayers("S6", 0, "physics"))).toEqual([1, 0]);
    expect(at(own.load("A", 0, "physics"), own.shortfall("A", 0, "physics"))).toEqual([3, 0]);
    expect(at(own.sectionsIn(1, "chemistry"), own.sectionsOf("chemistry"), own.sectionsOf("history"))).toEqual([
      1, 2, 1,
    ]);
    expect(own.groups.map((group) => group.map(({ id }) => id).join())).toEqual(["S1,S2", "S3", "S6", "S4,S5"]);
  });

  test("and those of the paper's", async () => {
    const own = paperModel(SMALL);
    const at = await valuesAt(own, SMALL_PLAN);
    expect(at(own.sits("S3", 0, "B"), own.takes("S3", 0, "history"), own.takes("S3", 1, "history"))).toEqual([1, 1, 0]);
    expect(at(own.moves("S3", 0), own.moves("S3", 1), own.shortfall("A", 0), own.section("A", 2, "biology"))).toEqual([
      1, 0, 0, 1,
    ]);
  });

  test("and those of stage 1", async () => {
    const paper = paperAdminModel(SMALL);
    const at = await valuesAt(paper, ["A", "A", "A", "B", "B", "B"]);
    expect(at(paper.member("S4", "B"), paper.fixes("A", "biology"), paper.fixes("A", "physics"))).toEqual([1, 1, 0]);
    const grouped = groupedAdminModel(SMALL);
    const { values } = await solveModel(grouped.model);
    const science = ["biology", "physics", "chemistry"];
    expect(
      [grouped.classes(science, "A"), grouped.joiners(science, "S1")].map((one) => Math.round(values![one])),
    ).toEqual([1, 3]);
    expect(groupedAdminModel(TIERED).fixable).toContainEqual([["physics", "B"], "chemistry"]);
    expect(() => grouped.joiners(science, "S3")).toThrow('no class with "S3" can fix');
  });

  test("an id that does not exist is named", () => {
    const own = groupedModel(TIERED);
    expect(own.section("A", 0, "physics", "A")).not.toBe(own.section("A", 0, "physics", "B"));
    expect(() => own.section("A", 0, "physics")).toThrow('no course "physics"; the instance has physics A, physics B');
    expect(() => own.section("constructor", 0, "history")).toThrow('no room "constructor"');
    expect(() => own.section("A", 3, "history")).toThrow("no slot 3");
    expect(() => own.takers("S1", 0, "history")).toThrow('"S1" did not choose "history"');
    expect(() => paperAdminModel(SMALL).member("S1", "X")).toThrow('no admin room "X"');
  });
});

test.each([1, 2, 3, 4, 5, 6])("breaking symmetry or not keeps the optimum of brute force, seed %i", async (seed) => {
  const instance = awkwardInstance(seed, { students: 4, admin: 2, extra: 1, subjects: 4 });
  const [optimum, fixed] = [bestObjective(instance), bestClasses(instance)];
  for (const [formulate, breakSymmetry] of [
    [groupedModel, false],
    [paperModel, true],
  ] as const) {
    const { model, decode } = formulate(instance, { breakSymmetry });
    const { values } = await solveModel(model);
    expect(values && checkPlan(instance, decode(values)).objective).toBe(optimum);
  }
  const { model, decode } = paperAdminModel(instance, { breakSymmetry: true });
  const { values } = await solveModel(model);
  expect(values && checkClasses(withClasses(instance, decode(values))).fixedSubjects).toBe(fixed);
});

describe("a linear model", () => {
  test("refuses a bad row, and is left as it was", () => {
    const model = new LinearModel("min");
    const x = model.addVariable("x", { upper: 1 });
    for (const terms of [
      [
        [1, x],
        [1, undefined],
      ],
      [[1, 7]],
      [[NaN, x]],
      [x],
      [[1, 0.5]],
      [[1, "0"]],
    ])
      expect(() => model.addRow("mine", terms as never, ">=", 1)).toThrow(/row "mine" has the term/);
    expect(() => model.addRow("mine", [[1, x]], "<" as never, 1)).toThrow('must end in "<="');
    expect(() => model.addVariable("y", {} as never)).toThrow('"y" needs a finite upper');
    model.addRow("good", [[2, x]], ">=", 1);
    expect([model.rowCount, model.termsOf(0)]).toEqual([1, [[2, x]]]);
  });

  test("keeps only harmless names in a file", () => {
    const model = new LinearModel("min");
    for (const name of ["a_1", "a_1", "free", "inf_1", "e1_2", "v0_x", "物理 \nEnd"])
      model.addVariable(name, { upper: 1 });
    expect(columnNames(model)).toEqual(["a_1", "v1_a_1", "v2_free", "v3_inf_1", "v4_e1_2", "v5_v0_x", "v6_End"]);
  });

  for (const [backend, isAtHand] of Object.entries(AT_HAND))
    test.skipIf(!isAtHand)(`is solved on ${backend}, whatever its names, signs and fractions`, async () => {
      const model = new LinearModel("max");
      const x = model.addVariable("same name", { upper: 9, cost: 0.25 });
      const y = model.addVariable("same name", { lower: -5, upper: 9, cost: -0.1 });
      model.addRow(
        "\nENDATA",
        [
          [1, x],
          [1, x],
          [-1, y],
        ],
        "<=",
        8.5,
      );
      model.addRow("物理", [[1, x]], "<=", 2);
      const { status, values, objective } = await solveModel(model, { backend });
      expect([status, values!.map(Math.round)]).toEqual(["optimal", [2, -4]]);
      expect(objective).toBeCloseTo(0.9, 5);
    });
});

describe("seating a slotting", () => {
  const { offerings, orders } = SMALL_SLOTTING;

  test("gives the cheapest plan", () => expect(checkPlan(SMALL, seat(SMALL, SMALL_SLOTTING)).objective).toBe(2));

  test("forms the classes where there are none", () =>
    expect(seat(withClasses(SMALL, []), SMALL_SLOTTING)).toMatchObject({
      classes: { S1: "A", S3: "A", S4: "B", S6: "B" },
    }));

  test.each([
    [{ offerings, orders: orders.slice(1) }, 'leave out 2 who chose physics, chemistry, biology, such as "S1"'],
    [{ offerings, orders: [...orders, orders[0]] }, 'orders[4]: it counts 2 students of "A"'],
    [{ offerings, orders: [{ ...orders[0], class: "X" }] }, '"X" is no class'],
    [{ offerings, orders: [{ ...orders[0], students: 0.5 }] }, "orders[0].students"],
    [{ offerings: { ...offerings, Y: [null, null, null] }, orders }, 'no room "Y"'],
    [{ offerings: { ...offerings, X: ["art", null, null] }, orders }, 'no course "art"'],
    [
      { offerings: { A: offerings.A }, orders },
      "3 students take history in slot 1, but its sections then seat at most 0",
    ],
  ])("names fault %#", (slotting, message) => expect(() => seat(SMALL, slotting)).toThrow(message));
});

/** A knapsack whose first good solutions are not its best, and its optimum by dynamic programming. */
function knapsack() {
  const [model, random] = [new LinearModel("max", 1), seededRandom("knapsack")];
  const weights = Array.from({ length: 40 }, () => 100 + Math.floor(900 * random()));
  const best = new Array(9001).fill(0);
  for (const weight of weights)
    for (let room = 9000; room >= weight; room--) best[room] = Math.max(best[room], best[room - weight] + weight + 50);
  model.addRow(
    "weight",
    weights.map((weight, i) => [weight, model.addVariable(`x_${i}`, { upper: 1, cost: weight + 50 })]),
    "<=",
    9000,
  );
  return { model, optimum: best[9000] };
}

describe.each([
  ["highs", "mip_rel_gap", "mip_abs_gap", ["presolve", "off"], /HiGHS|Presolving/],
  ["highspy", "mip_rel_gap", "mip_abs_gap", ["presolve", "off"], /HiGHS|Presolving/],
  ["cbc", "ratio", "allow", ["cuts", "off"], /CBC MILP/],
  ["cplex", "mip.tolerances.mipgap", "mip.tolerances.absmipgap", ["mip.strategy.search", "1"], /CPXPARAM/],
  ["gurobi", "mip_gap", "MIPGapAbs", ["Cuts", "0"], /Gurobi Optimizer/],
  ["scip", "limits/gap", "limits/absgap", ["presolving/maxrounds", "0"], /SCIP Status/],
])("the options of %s", (backend, relative, absolute, [name, value], logged) => {
  const onIt = test.skipIf(!AT_HAND[backend]);
  const { model, optimum } = knapsack();

  onIt("cannot turn a looser gap into a proof", async () => {
    for (const options of [{ [relative]: 0.2 }, { [absolute]: 500 }]) {
      const { status, objective, bound } = await solveModel(model, { backend, options });
      expect([status, objective! <= optimum + 1e-3, bound! >= optimum, bound! > objective!]).toEqual([
        "feasible",
        true,
        true,
        true,
      ]);
    }
  });

  onIt("leave a proof alone otherwise, with its stats", async () => {
    const threads = backend === "highs" ? 1 : 2;
    const { status, bound, stats } = await solveModel(model, {
      backend,
      threads,
      options: { [name]: value, [relative]: 1e-6 },
    });
    expect([status, bound, stats]).toMatchObject(["optimal", optimum, { rows: 1, columns: 40, nonzeros: 40 }]);
    expect(stats.nodes).toBeGreaterThanOrEqual(0);
  });

  onIt("are refused if unknown, or with a bad value", async () => {
    await expect(solveModel(model, { backend, options: { nonsense: 1 } })).rejects.toThrow("nonsense");
    await expect(solveModel(model, { backend, options: { [name]: "maybe" } })).rejects.toThrow(
      /maybe|Possible options/,
    );
  });

  onIt("leave its log to be heard", async () => {
    let log = "";
    await (
      await loadBackend(backend)
    )(model, { secondsLeft: () => 60, onLog: (text) => (log += text) });
    expect(log).toMatch(logged);
  });
});

test.each([
  ["highs", "objective_bound", "pass over better plans"],
  ["highspy", "mip_feasibility_tolerance", "pass over"],
  ["cbc", "inc", "pass over"],
  ["cbc", "CUTO", "pass over"],
  ["cbc", "sec", "--time-limit"],
  ["cplex", "mip.tol.upper", "pass over"],
  ["cplex", "mip.tolerances.objdifference", "pass over"],
  ["gurobi", "cut_off", "pass over"],
  ["gurobi", "Threads", "threads=N"],
  ["scip", "numerics/epsilon", "pass over"],
  ["scip", "randomization/randomseedshift", "--seed"],
  ["jslp", "any", "has no options"],
])("%s refuses %s", (backend, name, cause) =>
  expect(() => requireAllowed(backend, { options: { [name]: "1" } })).toThrow(cause),
);

test("a value cannot be a second command, and a gap's name may be cut short", () => {
  expect(() => requireAllowed("cplex", { options: { "mip.display": "1\nquit" } })).toThrow("one word or number");
  expect(slackOf("cplex", { options: { "mip.tol.abs": "7" } }, 100)).toBe(7);
  expect(slackOf("gurobi", { options: { MIPGap: "0.5" } }, 100)).toBe(100);
});
