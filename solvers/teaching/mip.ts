import type { Plan } from "../../instances/problem/instance.js";
import { groupedModel, paperModel } from "../../models/index.js";
import { solverOfModel } from "../interface/formulation.js";

export const teachingPaper = solverOfModel<Plan>({ kind: "model", formulate: (instance) => paperModel(instance) });
export const teachingGrouped = solverOfModel<Plan>({ kind: "model", formulate: (instance) => groupedModel(instance) });
