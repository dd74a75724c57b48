// A model as a file for any solver, with a legend of its columns.
import { combinationsOf, indexInstance } from "../core/indexed-instance.js";
import { adminPools } from "../core/rooms.js";
import { courseName, coursesOf } from "../instances/problem/courses.js";
import { adminRooms, ALL_SLOTS, type Instance } from "../instances/problem/instance.js";
import { fixingAtLeast } from "../instances/problem/policies.js";
import { withoutWholeRules } from "../instances/problem/whole.js";
import { entryOf } from "../support/arrays.js";
import { fixableSets, groupedAdminModel } from "./admin/grouped.js";
import { paperAdminModel } from "./admin/paper.js";
import { jointModel } from "./joint/pooled.js";
import type { Axis } from "./linear/legend.js";
import type { Formulation, LinearModel } from "./linear/linear-model.js";
import { columnNames, toLp, toMps } from "./linear/model-files.js";
import { groupedModel } from "./teaching/grouped.js";
import { paperModel } from "./teaching/paper.js";

export const MODELS = {
  "admin-paper": (instance) => paperAdminModel(instance),
  admin: (instance) => groupedAdminModel(instance),
  "teaching-paper": (instance) => paperModel(instance),
  teaching: (instance) => groupedModel(instance),
  joint: (instance, minFixed) => jointModel(instance, fixingAtLeast(minFixed)),
} satisfies Record<string, (instance: Instance, minFixed?: number) => Formulation<unknown>>;

export type ModelName = keyof typeof MODELS;

/** Some readers have short line buffers, even for comments. */
const LONGEST_ID = 60;

export function modelFile(instance: Instance, model: LinearModel, name: string, format: "lp" | "mps"): string {
  const listed = (kind: string, ids: readonly string[]): string[] =>
    ids.map((id, i) => `${kind} ${i}: ${asciiOnly(id)}`);
  const courses = coursesOf(instance).map(courseName);
  const axes = Object.values(model.legend.meanings).flatMap(([, ...own]) => own);
  const rooms = axes.includes("room") ? instance.rooms : axes.includes("adminRoom") ? adminRooms(instance) : [];
  const notes = [
    `zouban ${asciiOnly(name).replace(/^"|"$/g, "")} model. Indices count from 0.`,
    ...listed(courses.length > instance.subjects.length ? "course" : "subject", courses),
    ...listed(
      "room",
      rooms.map(({ id }) => id),
    ),
    ...Object.entries(model.legend.meanings).map(
      ([prefix, [meaning, ...own]]) => `${[prefix, ...own].join("_")}: ${meaning}`,
    ),
  ];
  return (format === "lp" ? toLp : toMps)(model, notes);
}

/** A user's id as a JSON string in printable ASCII: it cannot end its comment line. */
function asciiOnly(id: string): string {
  return JSON.stringify(id)
    .replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .slice(0, LONGEST_ID);
}

type Entry = Record<string, string | number | null>;

/** For each column, its name in the file, what it means, and the ids that it belongs to. A user's own has the name that it was given. */
export function legendOf(instance: Instance, model: LinearModel): Entry[] {
  const [indexed, courses] = [indexInstance(withoutWholeRules(instance)), coursesOf(instance)];
  const names = (some: readonly number[]): string => some.map((k) => courseName(courses[k])).join("+");
  const ids: Record<Axis, readonly Entry[]> = {
    room: instance.rooms.map(({ id }) => ({ room: id })),
    adminRoom: adminRooms(instance).map(({ id }) => ({ room: id })),
    pool: adminPools(indexed).map((rooms) => ({ room: rooms.map((r) => instance.rooms[r].id).join("+") })),
    slot: ALL_SLOTS.map((slot) => ({ slot })),
    course: courses.map((course) => ({ ...course })),
    student: instance.students.map(({ id }) => ({ student: id })),
    group: indexed.groups.map((group) => ({
      class: instance.rooms[group.room]?.id,
      combination: names(group.courses),
    })),
    combination: combinationsOf(indexed).map((group) => ({ combination: names(group.courses) })),
    kind: fixableSets(indexed, 0).map((set) => ({ fixed: names(set) })),
  };
  return columnNames(model).map((column, index) => {
    const [prefix, ...positions] = column.split("_");
    const [meaning, ...axes] = (index < model.legend.count ? entryOf(model.legend.meanings, prefix) : null) ?? [
      model.names[index],
    ];
    return Object.assign({ column, index, meaning }, ...axes.map((axis, i) => ids[axis][Number(positions[i])]));
  });
}
