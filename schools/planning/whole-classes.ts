// `--whole`: from a school's words to the subjects that each class must take whole.
import { adminRooms, forbiddenIn, type Instance, wholeIn } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { freeCandidates, withWhole } from "../../instances/problem/whole.js";
import { InputError, quote } from "../../support/errors.js";
import { listedIn, type Say } from "../../support/wording.js";
import type { SchoolSettings } from "../formats/settings.js";
import { subjectId } from "../reading/equip.js";
import { OwnClasses } from "../reading/tables/class-lists.js";

export interface WholeWishes {
  readonly whole: SchoolSettings["whole"];
  /** The keys of `whole` that only a published plan states, or null without one. Its wishes give way to a changed roster. */
  readonly inherited: readonly string[] | null;
}

/** Each round with its whole subjects. A subject belongs to the round in which all of the class take it. */
export function withWishes(
  rounds: readonly Instance[],
  { whole = {}, inherited }: WholeWishes,
  say: Say,
  assume: (assumption: string) => void,
): Instance[] {
  const [[first], possible] = [rounds, rounds.map(freeCandidates)];
  const ids = adminRooms(first).map(({ id }) => id);
  const sharedBy = (id: string, some = possible.flat()): string[] =>
    some.flatMap(({ room, subject }) => (room.id === id && !forbiddenIn(first, room).includes(subject) ? subject : []));
  const cannot = (id: string, subjects: readonly string[], mayLapse: boolean): void => {
    const names = listedIn(
      subjects.map((subject) => nameIn(subject, say)),
      say,
    );
    const text = say(
      `class ${quote(id)} cannot take ${names || "any subject"} whole: all its students must take the subject, in one tier, and their own room must be able to teach them`,
      `班级 ${quote(id)} 无法整班上${names || "任何一门课"}：须全班都上这门课、同一层次，且本班教室能开课并坐得下`,
    );
    if (!mayLapse) throw new InputError(`--whole${say(": ", "：")}${text}`);
    assume(
      say(`A rule of the published plan has lapsed, since ${text}.`, `已发布方案的一项要求不再适用，因为${text}。`),
    );
  };

  const wished = new Map(adminRooms(first).map((room) => [room.id, inherited ? [...wholeIn(first, room)] : []]));
  for (const [label, subjects] of Object.entries(whole)) {
    const found = new OwnClasses(ids).find({ label });
    if (found === undefined && label !== "all")
      throw new InputError(
        say(
          `--whole: no class ${quote(label)}; the classes are ${ids.slice(0, 30).map(quote).join(", ")}`,
          `--whole：没有班级 ${quote(label)}；现有 ${ids.slice(0, 30).map(quote).join("、")}`,
        ),
      );
    const named = subjects === "all" ? null : subjects.map((name) => subjectId(first.subjects, name, "--whole"));
    for (const id of found === undefined ? ids : [found]) {
      if (named?.length === 0) {
        wished.set(id, []);
        continue;
      }
      const own = named ?? sharedBy(id);
      const lacking = own.filter((subject) => !sharedBy(id).includes(subject));
      if (found !== undefined && (own.length === 0 || lacking.length > 0) && !inherited?.includes(label))
        cannot(id, lacking, false);
      wished.get(id)!.push(...(found === undefined ? own.filter((subject) => !lacking.includes(subject)) : own));
    }
  }
  for (const [id, subjects] of wished) {
    const lapsed = [...new Set(subjects)].filter((subject) => !sharedBy(id).includes(subject));
    if (lapsed.length > 0) cannot(id, lapsed, true);
  }
  return rounds.map((instance, i) =>
    withWhole(instance, (room) => {
      const own = sharedBy(room.id, possible[i]).filter((subject) => wished.get(room.id)!.includes(subject));
      // An instance's own rules stand as they are, even if they leave it no plan.
      return [...new Set([...(inherited ? [] : wholeIn(instance, room)), ...own])];
    }),
  );
}
