// The resources that nobody stated, in words.
import { adminRooms, DEFAULT_SHORTFALL_WEIGHT, type Instance } from "../../instances/problem/instance.js";
import { chineseName } from "../../instances/problem/subjects.js";
import type { OpenResources } from "../../solvers/feasibility/provision.js";
import { plural, type Say } from "../../support/wording.js";
import type { SchoolSettings } from "../formats/settings.js";

export function assumptionsOf(
  instance: Instance,
  settings: SchoolSettings,
  open: OpenResources & { seats: boolean },
  say: Say,
): string[] {
  const hasOwnRooms = instance.students.some((student) => student.class !== undefined);
  const [{ min, max }] = instance.rooms;
  const classes = adminRooms(instance).length;
  const [extra, weight] = [instance.rooms.length - classes, DEFAULT_SHORTFALL_WEIGHT];
  return [
    settings.classes === undefined &&
      !hasOwnRooms &&
      say(`${plural(classes, "admin class", "admin classes")} (--classes).`, `${classes} 个行政班（--classes）。`),
    settings.minSize === undefined &&
      say(
        `A section should have at least ${plural(min, "student")} (--min-size).`,
        `每个教学班至少 ${min} 人（--min-size）。`,
      ),
    open.seats && say(`Every room has ${plural(max, "seat")} (--max-size).`, `每间教室 ${max} 个座位（--max-size）。`),
    open.rooms && say(`${plural(extra, "extra room")} (--extra-rooms).`, `${extra} 间额外教室（--extra-rooms）。`),
    ...assumedTeachers(instance, open.subjects, say("Teachers", "教师人数"), "teachers", say),
    settings.shortfallWeight === undefined &&
      say(
        `A seat below the minimum costs as much as ${weight} moves (--shortfall-weight).`,
        `比下限每少一人，相当于 ${weight} 人次走班（--shortfall-weight）。`,
      ),
    Object.keys(settings.required ?? {}).length === 0 &&
      say("No room has a required subject (--required).", "没有教室必须开设某个科目（--required）。"),
  ].filter((text) => text !== false);
}

export function assumedTeachers(
  { subjects }: Instance,
  open: readonly string[],
  label: string,
  flag: string,
  say: Say,
): string[] {
  const counts = subjects
    .filter(({ id }) => open.includes(id))
    .map(({ id, teachers }) => `${say(id, chineseName({ subject: id, tier: null }))} ${teachers}`);
  return counts.length === 0
    ? []
    : [say(`${label}: ${counts.join(", ")} (--${flag}).`, `${label}：${counts.join("、")}（--${flag}）。`)];
}
