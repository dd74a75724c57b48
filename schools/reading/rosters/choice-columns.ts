// Which columns state the students' subjects, tiers and scores.
import type { StandardSubject } from "../../../instances/problem/subjects.js";
import { groupBy, sum } from "../../../support/arrays.js";
import { isCombination, readSubjects, subjectCount, subjectMentioned } from "../tables/subject-names.js";
import { LEAST_MARK_COLUMNS } from "../tables/table.js";
import { cellTiers } from "../tables/tier-names.js";
import type { Voice } from "../tables/voice.js";
import type { RosterColumn as Column } from "./headings.js";
import { readMark } from "./marks.js";

export interface SubjectColumn {
  readonly column: Column;
  readonly subject: StandardSubject;
}

export interface ChoiceColumns {
  /** Each entry is one statement of the choices: a combination, or the columns that spell one out together. */
  readonly lists: readonly (readonly Column[])[];
  /** Where it is filled, it takes the place of all the others. */
  readonly changed?: Column;
  /** One for each subject, in which any mark, tier or score says that it was chosen. */
  readonly marks: readonly SubjectColumn[];
  /** All that are headed by a subject, those too that give only its tiers or scores. */
  readonly bySubject: readonly SubjectColumn[];
  /** By a list's or a subject's column, the column of its tiers. */
  readonly tiers: ReadonlyMap<Column, Column>;
}

/** Null if there are none that we can find. */
export function findChoices(
  columns: readonly Column[],
  named: readonly Column[] | undefined,
  voice: Voice,
): ChoiceColumns | null {
  const changed = named && named.length > 1 && named.at(-1)!.share(isCombination) > 0.5 ? named.at(-1) : undefined;
  const given = named?.filter((column) => column !== changed);
  const bySubject = columns.flatMap((column) => {
    const subject = /排名|名次|rank|班级|教师|老师/i.test(column.heading)
      ? undefined
      : subjectMentioned(column.heading);
    return subject && column.share((cell) => readMark(cell, subject).kind === "unknown") <= 0.5
      ? { column, subject }
      : [];
  });
  let marks = marksAmong(bySubject.filter(({ column }) => given?.includes(column) ?? true));
  const lists = given
    ? marks.length > 0
      ? []
      : [given]
    : listsAmong(
        columns.filter((column) => !marks.some((mark) => mark.column === column)),
        marks.length > 0,
        voice,
      );
  // Beside a list, scores or grades in every subject say nothing of choice, and a missed exam must not undo one.
  if (lists.length > 0 && !areChoices(marks)) marks = [];
  if (lists.length === 0 && marks.length === 0) return null;
  return { lists, changed, marks, bySubject, tiers: tierColumns(columns, lists, bySubject) };
}

/** Of several columns for one subject, the emptiest says who chose it. */
function marksAmong(bySubject: readonly SubjectColumn[]): SubjectColumn[] {
  const present = ({ column, subject }: SubjectColumn): number =>
    column.filled.length * column.share((cell) => readMark(cell, subject).kind !== "blank") || Infinity;
  const marks = [...groupBy(bySubject, ({ subject }) => subject).values()].map((own) =>
    own.reduce((best, next) => (present(next) < present(best) ? next : best)),
  );
  return marks.length >= LEAST_MARK_COLUMNS ? marks : [];
}

function areChoices(marks: readonly SubjectColumn[]): boolean {
  const kinds = marks.map(({ column, subject }) =>
    column.cells.slice(0, 300).map((cell) => readMark(cell, subject).kind),
  );
  const ticks = (kinds[0] ?? []).map((_, row) => kinds.filter((own) => own[row] === "tick").length);
  return !kinds.flat().includes("score") && 2 * ticks.filter((count) => count <= 3).length > ticks.length;
}

function listsAmong(columns: readonly Column[], hasMarks: boolean, voice: Voice): Column[][] {
  // Headings can mislead: 考生类型 may hold 应届, and a question about 科目 anything.
  const holdsSubjects = (column: Column): boolean => column.share((cell) => readSubjects(cell).subjects.length > 0) > 0;
  const headed = (role: "combination" | "part"): Column[] => columns.filter((column) => column.isHeaded(role));
  const all = [...headed("combination").map((column) => [column]), headed("part")].filter(({ length }) => length > 0);
  const real = all.filter((list) => list.some(holdsSubjects));
  const perRow = (some: readonly Column[]): number => sum(some.map((column) => subjectCount(column.filled[0] ?? "")));
  const unheaded = columns.filter(
    (column) => column.share((cell) => subjectCount(cell) > 0) > 0.5 && !real.flat().includes(column),
  );
  const parts = unheaded.filter((column) => column.share(isCombination) <= 0.5);
  if (real.length > 0)
    return perRow(real.flat()) < 3 && perRow([...real.flat(), ...parts]) === 3 ? [[...real.flat(), ...parts]] : real;
  if (hasMarks) return [];

  const whole = unheaded.filter((column) => !parts.includes(column));
  const titles = whole.map(({ title }) => title);
  if (whole.length > 1)
    throw voice.refusal(
      `${titles.join(" and ")} all hold combinations; choose one with --subject-columns`,
      `${voice.list(titles)} 都是选科组合；请用 --subject-columns 指定其中一列`,
    );
  return whole.length > 0 ? [whole] : parts.length > 0 ? [parts] : all;
}

/** As many as there are listing columns pair up in order. Otherwise each belongs to the nearest column before it, or to all. */
function tierColumns(
  columns: readonly Column[],
  lists: ChoiceColumns["lists"],
  bySubject: readonly SubjectColumn[],
): Map<Column, Column> {
  const owners = [...lists.flat(), ...bySubject.map(({ column }) => column)].sort((a, b) => a.index - b.index);
  const isLettered = (column: Column): boolean =>
    !column.heading && column.share((cell) => /^[A-F]$/i.test(cell)) === 1;
  const tiers = columns.filter(
    (column) =>
      !owners.includes(column) &&
      (column.roles.has("tier") || isLettered(column)) &&
      column.share((cell) => cellTiers(cell) !== null) > 0.5,
  );
  const paired = lists.find(({ length }) => length === tiers.length);
  if (paired) return new Map(paired.map((column, i) => [column, tiers[i]]));
  const isForAll = tiers.length === 1 && (tiers[0].index < owners[0].index || tiers[0].index > owners.at(-1)!.index);
  if (isForAll) return new Map(owners.map((owner) => [owner, tiers[0]]));
  return new Map(tiers.map((column) => [owners.findLast(({ index }) => index < column.index) ?? owners[0], column]));
}
