// The second phase of `--fewest-mixed`. Its start is the first one's plan, and its bound is on mixed sections.
import { checkPlan } from "../../instances/checker/check.js";
import type { Plan } from "../../instances/problem/instance.js";
import { times } from "../../models/linear/linear-model.js";
import { minimiseInstead } from "../../models/linear/second-goal.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { keepToMenus, menusWithin } from "../../models/teaching/menus.js";
import { addMixed } from "../../models/teaching/mixed.js";
import { solveFormulation } from "../interface/formulation.js";
import type { Solve } from "../interface/solver.js";

export const fewestMixed: Solve = (instance, context) =>
  solveFormulation<Plan>(() => {
    const grouped = groupedModel(instance);
    const objective = checkPlan(instance, context.start!).objective!;
    keepToMenus(grouped, instance, menusWithin(instance, objective));
    minimiseInstead(grouped.model, objective, times(1, addMixed(grouped, instance)));
    return grouped;
  }, context);
