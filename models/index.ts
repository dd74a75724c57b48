// `zouban/models`. Everything exported here is a promise to users, so it stays small.
export { seat } from "../core/slotting-by-ids.js";
export type { SlottingByIds as Slotting } from "../instances/problem/instance.js";
export { groupedAdminModel, type GroupedAdminModel } from "./admin/grouped.js";
export { paperAdminModel, type PaperAdminModel } from "./admin/paper.js";
export { type Formulation, LinearModel, type Term } from "./linear/linear-model.js";
export type { ModelSolver } from "./model-solver.js";
export { solveModel } from "./solve-model.js";
export type { GroupedModel } from "./teaching/grouped-model.js";
export { groupedModel } from "./teaching/grouped.js";
export { paperModel, type PaperModel } from "./teaching/paper.js";
