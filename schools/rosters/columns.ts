// Which column holds what, by its heading and by its contents.
import { type ChoiceColumns, findChoices } from "./choice-columns.js";
import { accountFor, bestHeaded, type Column, columnsIn, locateColumn } from "./contents.js";
import { findCounts } from "./head-counts.js";
import { FIRST_HINT, ROSTER } from "./headings.js";
import type { Table } from "./table.js";
import { findTraits, type TraitChoice, type TraitColumns } from "./traits.js";
import type { Voice } from "./voice.js";

/** Columns that the user names, each by its heading, its letter or its number from 1, or as `none`. */
export interface ColumnChoice extends TraitChoice {
  readonly idColumn?: string;
  readonly nameColumn?: string;
  readonly classColumn?: string;
  readonly countColumn?: string;
  readonly subjectColumns?: readonly string[];
}

export interface Columns {
  readonly id?: Column;
  readonly name?: Column;
  readonly class?: Column;
  readonly grade?: Column;
  /** Their sum is the number of students in a row. With none, it is one. */
  readonly counts: readonly Column[];
  readonly choices: ChoiceColumns;
  readonly traits: TraitColumns;
}

const WORDING = {
  id: ["id", "学号", "--id-column"],
  name: ["name", "姓名", "--name-column"],
  class: ["class", "班级", "--class-column"],
} as const;

/** Null if the table has no choices that we can find. */
export function findColumns(table: Table, given: ColumnChoice, voice: Voice): Columns | null {
  const all = columnsIn(ROSTER, table);
  const choices = findChoices(all, given.subjectColumns, voice);
  if (!choices) return null;
  const { lists, marks, bySubject, tiers } = choices;
  const stating = [...lists.flat(), ...marks.map(({ column }) => column)];
  const attributes = [...bySubject.map(({ column }) => column), ...tiers.values()].filter(
    (column) => !stating.includes(column),
  );
  const taken = new Set<Column | undefined>([...stating, ...attributes]);
  const spare = (): Column[] =>
    all.filter((column) => !taken.has(column) && (column.filled.length > 0 || column.roles.has("count")));
  const take = (column?: Column): Column | undefined => (taken.add(column), column);
  const named = (role: string, name?: string): Column | undefined =>
    name === undefined || name === "none" ? undefined : take(locateColumn(all, name, `${role}-column`, voice));

  // What the user names is not open to any guess.
  let [id, name, label] = [
    named("id", given.idColumn),
    named("name", given.nameColumn),
    named("class", given.classColumn),
  ];
  const count = named("count", given.countColumn);
  if (given.idColumn === undefined) id = take(findId(spare(), voice));
  if (given.nameColumn === undefined)
    name = take(
      bestHeaded(
        "name",
        WORDING.name,
        spare().filter(({ distinct }, i) => distinct > 1 || spare()[i].roles.get("name")! < FIRST_HINT),
        voice,
      ),
    );
  if (given.classColumn === undefined) label = take(findClass(spare(), voice));
  const grade = take(spare().find(({ roles, distinct }) => roles.has("grade") && distinct > 1));
  if (!id && !name && !count) {
    if (given.idColumn === undefined) id = take(spare().find(holdsIds));
    if (given.nameColumn === undefined) name = take(spare().find(holdsNames));
  }
  // 编号 numbers the rows of a table of head-counts as readily as it does students.
  const isAnonymous =
    !name && (!id || (given.idColumn === undefined && id.roles.get("id")! >= FIRST_HINT && id.isSerial));
  const keys = [...stating, label, grade].filter((column) => column !== undefined);
  const counts = count
    ? [count]
    : given.countColumn === undefined && isAnonymous
      ? findCounts(spare(), keys, voice)
      : [];
  counts.forEach(take);
  if (counts.length > 0) id = undefined;
  const traits = findTraits(all, spare(), given, voice);
  Object.values(traits).forEach(take);

  const { say } = voice;
  accountFor(
    all,
    [
      [say("Id", "学号"), [id]],
      [say("name", "姓名"), [name]],
      [say("class", "班级"), [label]],
      [say("grade", "年级"), [grade]],
      [say("choices", "选科"), stating],
      [say("tiers or scores, for --tiers", "层次或成绩（用于 --tiers）"), attributes],
      [say("head-count", "人数"), counts],
      [say("sex", "性别"), [traits.sex]],
      [say("score", "总分"), [traits.score]],
    ],
    voice,
  );
  if (!label && given.classColumn === undefined && !table.rows.some(({ title }) => title))
    doubtMissingClasses(spare(), voice);
  return { id, name, class: label, grade, counts, choices, traits };
}

/** 学号 may be a seat number that starts again in each class. A column that tells all students apart then comes first. */
function findId(columns: readonly Column[], voice: Voice): Column | undefined {
  const headed = columns.filter(({ roles }) => roles.has("id"));
  const distinct = headed.filter((column) => column.distinct > 0.8 * column.cells.length);
  return bestHeaded("id", WORDING.id, distinct.length > 0 ? distinct : headed, voice);
}

function findClass(columns: readonly Column[], voice: Voice): Column | undefined {
  // A heading that merely mentions classes needs contents that could be classes.
  const isLikely = (column: Column): boolean =>
    column.roles.get("class")! < FIRST_HINT ||
    column.holdsClassLabels ||
    column.share((cell) => /^\w{1,6}$/.test(cell)) > 0.8;
  const headed = bestHeaded(
    "class",
    WORDING.class,
    columns.filter((column) => column.roles.has("class") && isLikely(column)),
    voice,
  );
  const [labelled, rival] = columns.filter(
    (column) =>
      column !== headed && !column.roles.has("class") && !column.roles.has("unrelated") && column.holdsClassLabels,
  );
  if (headed && labelled)
    voice.note(
      `The class is read from ${headed.title}, though ${labelled.title} looks like classes too; --class-column changes that.`,
      `班级取自 ${headed.title}，但 ${labelled.title} 也像班级；可用 --class-column 更改。`,
    );
  if (!headed && rival)
    throw voice.refusal(
      `${labelled.title} and ${rival.title} both hold classes; choose one with --class-column`,
      `${labelled.title} 和 ${rival.title} 都是班级；请用 --class-column 指定一列`,
    );
  return headed ?? labelled;
}

function holdsIds(column: Column): boolean {
  return (
    column.roles.size === 0 &&
    column.distinct > 0.8 * column.cells.length &&
    column.share((cell) => /^([a-z]+\d+|0\d+|\d{5,})$/i.test(cell)) > 0.8
  );
}

function holdsNames(column: Column): boolean {
  const isName = (cell: string): boolean =>
    /^\p{Script=Han}[\p{Script=Han}·]{1,5}\d{0,4}$|^\p{Lu}\p{Ll}+( \p{Lu}\p{L}+)+$/u.test(cell);
  return column.roles.size === 0 && column.distinct > 0.8 * column.cells.length && column.share(isName) > 0.8;
}

function doubtMissingClasses(columns: readonly Column[], voice: Voice): void {
  const likely = columns.find(
    (column) =>
      !column.roles.has("unrelated") &&
      column.dividesRows &&
      column.share((cell) => /\d/.test(cell) && cell.length <= 12) > 0.8,
  );
  if (!likely) return;
  const english = `the column ${likely.title} could hold classes; name it with --class-column, or say none`;
  const chinese = `${likely.title} 列可能是班级；请用 --class-column 指定，或写 none`;
  // With no heading to go by, there is no telling.
  if (!likely.heading) throw voice.refusal(english, chinese);
  voice.note(`No classes are read, but ${english}.`, `没有读到班级，但 ${chinese}。`);
}
