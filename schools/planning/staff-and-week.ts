// What follows a school's plan: a teacher for each section and class, and then the week.
import type { Instance } from "../../instances/problem/instance.js";
import { COMPULSORY_SUBJECTS } from "../../instances/problem/subjects.js";
import type { Say } from "../../support/wording.js";
import { teachersIn } from "../changes/list-changes.js";
import { HANDOUT_FILES } from "../formats/published.js";
import type { Round } from "../formats/staff.js";
import type { WeekFile } from "../formats/week-format.js";
import type { LoadedSchool } from "../reading/load-school.js";
import { assignTeachers, type StaffResult } from "../staff/assign-teachers.js";
import type { Staffing } from "../staff/needs.js";
import { isStandIn, withStandIns } from "../staff/stand-ins.js";
import { type Week, weekOf } from "../week/lessons.js";
import { requireTeachers } from "../week/rules.js";
import { locateFet, seedWarning } from "../week/run-fet.js";
import { type WeekShape, weekShape } from "../week/shape.js";
import { type Timetable, timetableOf } from "../week/timetable.js";
import { weekFileOf } from "../week/week-file.js";

const TIMETABLE_SECONDS = 60;

/** The first two default to what a published plan has. */
export interface WeekOptions {
  readonly fet?: boolean;
  readonly timetable?: boolean;
  readonly timetableLimit?: number;
  readonly seed?: number;
}

export interface Staffed {
  readonly staff: StaffResult | null;
  readonly week: Week | null;
  readonly timetable: (Pick<Timetable, "error" | "waived"> & { readonly file: WeekFile | null }) | null;
}

const wantsTimes = ({ from }: LoadedSchool, { timetable }: WeekOptions): boolean => timetable ?? !!from?.published.week;

/** Null if no week is wanted. It refuses what it can, so call it before the long work. */
export function shapeFor(
  school: LoadedSchool,
  hasOthers: boolean,
  options: WeekOptions,
  say: Say,
  assume: (assumption: string) => void,
): WeekShape | null {
  const { instance, settings, teachers, from } = school;
  const { fet = from?.published.files.includes(HANDOUT_FILES.fet) } = options;
  // A published week often needs no FET to be kept.
  if (wantsTimes(school, options) && !from?.published.week) locateFet(say);
  const warning = wantsTimes(school, options) && seedWarning(say);
  if (warning) assume(warning);
  if (wantsTimes(school, options) && from && !from.published.week)
    assume(
      say(
        "The published folder has no week.json, so the week is made afresh.",
        "已发布的文件夹中没有 week.json，周课表重新排定。",
      ),
    );
  if (!fet && !wantsTimes(school, options)) return null;
  const shape = weekShape(settings.week, { instance, hasOthers }, say, assume);
  requireTeachers(shape.rules, (name) => isStandIn(name) || !!teachers?.some((one) => one.name === name), say);
  return shape;
}

/** Whether the students are in the classes that the staff's 任课表 speaks of. */
export function keepsClasses({ formerClasses }: LoadedSchool, { students }: Instance): boolean {
  return (
    formerClasses.some(Boolean) && students.every((student, i) => (formerClasses[i] ?? student.class) === student.class)
  );
}

export function staffAndWeek(
  school: LoadedSchool,
  rounds: readonly Round[],
  shape: WeekShape | null,
  options: WeekOptions,
  say: Say,
): Staffed {
  const { instance, teachers, formerClasses, settings, from } = school;
  if (rounds.length === 0) return { staff: null, week: null, timetable: null };
  const listed = Object.keys(COMPULSORY_SUBJECTS).filter((id) => teachers?.some(({ subject }) => subject === id));
  const staffing: Staffing = {
    former: new Map(instance.students.map(({ id }, i) => [id, formerClasses[i]])),
    compulsory: shape ? [...shape.compulsory.keys()] : listed,
    keepsTable: !keepsClasses(school, rounds[0].instance)
      ? []
      : shape && settings.week?.evenLoads
        ? ["compulsory"]
        : ["electives", "others", "compulsory"],
    lessonsOf: settings.week?.evenLoads === false ? undefined : shape?.lessonsOf,
    keptFor: from && teachersIn(from.published),
  };
  const staff = teachers && assignTeachers(rounds, teachers, staffing, say);
  if (!shape) return { staff, week: null, timetable: null };

  const week = weekOf(shape, rounds, withStandIns(rounds, staff, staffing, say), say);
  requireTeachers(shape.rules, (name) => week.staff.teachers.some((one) => one.name === name), say);
  if (!wantsTimes(school, options)) return { staff, week, timetable: null };
  const { timetableLimit: seconds = TIMETABLE_SECONDS, seed = 1 } = options;
  const { lessons, rules, ...outcome } = timetableOf(
    week,
    { seconds, seed, published: from?.published.week ?? undefined },
    say,
  );
  // A default that gave way would leave week.fet without an answer.
  return { staff, week: { ...week, rules }, timetable: { ...outcome, file: lessons && weekFileOf(week, lessons) } };
}
