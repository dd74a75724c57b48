// What a reader of a report needs who has not read the manual.
import { makesPlans } from "../../bench/experiment/formats.js";
import type { Shown } from "../../bench/experiment/series.js";
import { shortfallWeightOf } from "../../instances/problem/weight.js";
import { builtIn } from "../../solvers/registry.js";
import { groupBy } from "../../support/arrays.js";
import { listed } from "../../support/wording.js";
import type { Document } from "../content/document.js";
import { UNMARKED } from "../content/outcomes.js";

export function keyOf({ instances, series }: Shown): Document["facts"] {
  const weights = [...new Set([...instances.values()].map(shortfallWeightOf))].sort((a, b) => a - b);
  const weight = weights.length > 1 ? `${listed(weights.map(String))}, by instance` : weights[0];
  const configurations = series.filter(({ instance, solver }) => instance === series[0].instance && makesPlans(solver));
  const solvers = [...groupBy(configurations, ({ solver }) => solver.column?.solver ?? solver.name)].map(
    ([name, own]) => {
      const [{ solver }] = own;
      const about = solver.source === null ? builtIn(solver.stage, name)?.about : null;
      const labels = own.flatMap((one) =>
        one.solver.name === one.configuration ? [] : `${one.solver.name} is ${one.configuration}`,
      );
      const sort = `${solver.kind === "exact" ? "An exact solver" : "A heuristic"} of this experiment's author`;
      return [name, `${about ?? sort}.${labels.length > 0 ? ` Here ${listed(labels)}.` : ""}`] as const;
    },
  );
  return [
    [
      "The problem",
      "Each student takes three chosen subjects in three time slots. A plan says what each room teaches in each slot, and where each student sits.",
    ],
    ["Objective", `Moves + weight × shortfall, and lower is better. The weight is ${weight}.`],
    ["Moves", "The lessons that students take outside their own class's room."],
    ["Shortfall", "The seats by which sections fall below their rooms' least size."],
    [
      "Fixed",
      "A class fixes a subject if all its students chose it. Forming classes maximises these, so there higher is better.",
    ],
    [
      "Bound",
      "No plan costs less. A plan that meets a bound is proven optimal; an exact solver seeks that proof, and a heuristic only a good plan.",
    ],
    ["Gap", "How far a solver's best run lies above the optimum, as a share of the optimum."],
    [
      "Primal gap",
      "How far one run lies above the best plan known, as a share of the run's own objective, and 100% without a plan. A hit is a run that reaches that plan.",
    ],
    ["CPU", `The seconds of one run. ${UNMARKED}`],
    ...solvers,
  ];
}
