import { adminPaperModel } from "../../models/admin/paper.js";
import { cold, solveFormulation } from "../interface/formulation.js";
import type { SolveAdmin } from "../interface/solver.js";
import { policyModel } from "./policy.js";

export const adminPaper = cold(adminPaperModel);

/** The grouped admin model, under a policy if one is set. */
export const adminGrouped: SolveAdmin = async (instance, context) => {
  const posed = await policyModel(instance, context.policy, context);
  return posed ? solveFormulation(() => posed.formulation, context) : { solution: null };
};
