import { requireClasses } from "../instances/formats/instance-format.js";
import { courseName, coursesOf } from "../instances/problem/courses.js";
import { adminRooms, type Instance } from "../instances/problem/instance.js";
import { fixingAtLeast } from "../instances/problem/policies.js";
import { adminGroupedModel } from "./admin/grouped.js";
import { adminPaperModel } from "./admin/paper.js";
import { jointModel } from "./joint/pooled.js";
import { toLp, toMps } from "./linear/model-files.js";
import { teachingGroupedModel } from "./teaching/grouped.js";
import { teachingPaperModel } from "./teaching/paper.js";

const MODELS = {
  "admin-paper": adminPaperModel,
  admin: adminGroupedModel,
  "teaching-paper": teachingPaperModel,
  teaching: teachingGroupedModel,
  joint: jointModel,
};

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

/** Some readers have short line buffers, even for comments. */
const LONGEST_ID = 60;

export function exportModel(
  instance: Instance,
  name: ModelName,
  format: "lp" | "mps",
  source: string,
  minFixed = 0,
): string {
  if (name.startsWith("teaching")) requireClasses(instance, source);
  const legend = (kind: string, entries: readonly { id: string }[]): string[] =>
    entries.map(({ id }, i) => `${kind} ${i}: ${asciiOnly(id)}`);
  const courses = coursesOf(instance).map((course) => ({ id: courseName(course) }));
  const notes = [
    `zouban ${name} model. Indices count from 0.`,
    ...legend(courses.length > instance.subjects.length ? "course" : "subject", courses),
    ...(name === "admin" ? [] : legend("room", name === "admin-paper" ? adminRooms(instance) : instance.rooms)),
  ];
  const { model } = name === "joint" ? jointModel(instance, fixingAtLeast(minFixed)) : MODELS[name](instance);
  return (format === "lp" ? toLp : toMps)(model, notes);
}

/** A user's id as a JSON string in printable ASCII: it cannot end its comment line. */
function asciiOnly(id: string): string {
  return JSON.stringify(id)
    .replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .slice(0, LONGEST_ID);
}
