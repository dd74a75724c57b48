import { paperAdminModel } from "../../models/index.js";
import { solveFormulation, solverOfModel } from "../interface/formulation.js";
import type { SolveAdmin } from "../interface/solver.js";
import { policyModel } from "./policy.js";

export const adminPaper = solverOfModel<readonly string[]>({
  kind: "model",
  problem: "admin",
  formulate: (instance) => paperAdminModel(instance),
});

/** The grouped admin model, under a policy if one is set. */
export const adminGrouped: SolveAdmin = async (instance, context) => {
  const posed = await policyModel(instance, context.policy, context);
  return posed ? solveFormulation(() => posed.formulation, context) : { solution: null };
};
