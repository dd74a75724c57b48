import { teachingGroupedModel } from "../../models/teaching/grouped.js";
import { teachingPaperModel } from "../../models/teaching/paper.js";
import { cold } from "../interface/formulation.js";

export const teachingPaper = cold(teachingPaperModel);
export const teachingGrouped = cold(teachingGroupedModel);
