// A roster's rows as entries: who, in which class, with which choices.
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { fillDown } from "../tables/cells.js";
import { meansNoClass, unifyLabels } from "../tables/class-labels.js";
import { isPersonName } from "../tables/person-names.js";
import type { Place, Row } from "../tables/sheet.js";
import { isAside, type Table, type Titled } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { type Choice, choiceReader, type Choices, requireThree } from "./choices.js";
import type { Columns } from "./columns.js";
import { type Traits, traitsIn } from "./traits.js";

export interface Entry extends Place {
  readonly row: Row;
  readonly id: string;
  readonly name: string;
  readonly class: string;
  readonly grade: string;
  readonly school: string;
  readonly titled: Titled;
  readonly counts: readonly string[];
  readonly choices: Choices;
  readonly traits: Traits;
  /** Any text after its id, name, class or choices, as in 3班(借读). */
  readonly beside: readonly string[];
}

/** A lone title names a class only above a list no longer than this. */
const LARGEST_CLASS = 100;
/** A class of so few, beside one whose label begins theirs, is a remark and no class. */
const STRAGGLERS = 5;
const SUFFIX =
  /(?<=[\p{L}\d)）])(?:\s*[(（【[]([^()（）]*\p{L}[^()（）]*)[)）】\]]|(?<=\p{Script=Han})\s*([*＊#?？★☆▲△]))$/u;

export function isRowPerSubject(entries: readonly Entry[]): boolean {
  return (
    entries.filter(({ choices }) => typeof choices !== "string" && choices.length === 1).length > entries.length / 2
  );
}

export function entriesOf({ headings, rows }: Table, columns: Columns, voice: Voice): Entry[] {
  const readChoices = choiceReader(columns.choices, headings.findLastIndex(Boolean), voice);
  const people = columns.spare.filter((column) => column.tellsRowsApart && column.share(isPersonName) > 0.5);
  const sizes = groupBy(columns.class?.filled ?? [], String);
  return rows.flatMap((row) => {
    const { line, sheet, cells, titled = {} } = row;
    const [id, name, written, grade, school, ...counts] = [
      ...[columns.id, columns.name, columns.class, columns.grade, columns.school],
      ...columns.counts,
    ].map((column) => cells[column?.index ?? -1] ?? "");
    const choices = readChoices(row);
    const isFilled =
      id || name || counts.some(Boolean) || choices.length > 0 || people.some(({ index }) => cells[index]);
    if (isFilled && !(isAside(row) && typeof requireThree(choices, voice) === "string")) {
      const traits = traitsIn(cells, columns.traits);
      const stem = written.replace(SUFFIX, "");
      const isStraggler =
        stem !== written && sizes.has(stem) && (sizes.get(written) ?? []).length <= STRAGGLERS && counts.length === 0;
      const beside = [
        id,
        name,
        isStraggler ? written : "",
        ...columns.stating.map(({ index }) => /..[?？]$/.exec(cells[index])?.[0] ?? ""),
      ].flatMap((text) => SUFFIX.exec(text)?.slice(1).find(Boolean) ?? []);
      return {
        row,
        line,
        sheet,
        id,
        name,
        class: isStraggler ? stem : written,
        grade,
        school,
        titled,
        counts,
        choices,
        traits,
        beside,
      };
    }
    voice.passOver(row);
    return [];
  });
}

/** For files with a row for each subject. A row that names nobody continues the one above. */
export function joinRows(entries: readonly Entry[], byId: boolean, out: ReadonlySet<Row>, voice: Voice): Entry[] {
  let last = "";
  const keyOf = (entry: Entry): string =>
    entry.id || entry.name
      ? (last = `${entry.titled.class}\n${entry.school}\n${byId ? entry.id : `${entry.class}\n${entry.name}`}`)
      : last;
  return [...groupBy(entries, keyOf).values()].flatMap((all) => {
    const rows = all.filter(({ row }) => !out.has(row));
    // One row may be struck for another subject, but whoever has none to spare has left.
    if (rows.length < all.length && rows.length < 3) return all.find(({ row }) => out.has(row))!;
    const bad = rows.filter(({ choices }) => typeof choices === "string");
    for (const row of bad) voice.fault(row, row.choices as string);
    const stated = (field: "name" | "class", chinese: string): string => {
      const source = all.find((row) => row[field]) ?? rows[0];
      for (const row of rows.filter((other) => other[field] && other[field] !== source[field])) {
        const [own, first, place] = [quote(row[field]), quote(source[field]), voice.place(source)];
        voice.fault(
          row,
          `the ${field} ${own} differs from ${first} on ${place}, for the same student`,
          `同一学生的${chinese} ${own} 与${place}的 ${first} 不同`,
        );
      }
      return source[field];
    };
    const joined = { ...rows[0], id: all[0].id, name: stated("name", "姓名"), class: stated("class", "班级") };
    return bad.length > 0 ? [] : { ...joined, choices: rows.flatMap(({ choices }) => choices as Choice[]) };
  });
}

/** By entry; blank for no class. */
export function classesOf(entries: readonly Entry[], voice: Voice): string[] {
  const titles = new Set(entries.flatMap(({ titled }) => titled.class ?? []));
  const isTitled =
    titles.size > 0 && entries.every((entry) => !entry.class) && (titles.size > 1 || entries.length <= LARGEST_CLASS);
  if (isTitled)
    voice.note("The classes are read from the titles, or the names of the sheets.", "班级取自标题或工作表名称。");
  const filled = (field: "class" | "grade" | "school"): string[] =>
    fillDown(
      entries.map((entry) => entry[field]),
      (stated) => {
        const isOnce = new Set(stated).size > 1 && 2 * stated.length <= entries.length;
        if (isOnce && field === "class")
          voice.note(
            "Each class is written once, and is taken to hold for the rows below it.",
            "每个班级只写了一次，其下各行视为同一个班。",
          );
        return isOnce;
      },
    );
  const stated = isTitled ? entries.map(({ titled }) => titled.class ?? "") : filled("class");
  const labels = unifyLabels(
    stated.map((label) => (meansNoClass(label) ? "" : label)),
    voice,
  );

  const varying = [
    filled("school"),
    filled("grade").map((grade, i) => grade || (entries[i].titled.grade ?? "")),
  ].filter((values) => new Set(values.filter(Boolean)).size > 1);
  if (varying.length === 0) return labels;
  const parts = entries.map((_, i) => varying.map((values) => values[i]).join(""));
  const names = voice.list([...new Set(parts)].filter(Boolean).map(quote));
  voice.note(
    `The file holds the grades or schools ${names}. Their classes are kept apart, but they are planned together.`,
    `文件含有年级或学校 ${names}。各自的班级分开保留，但合在一起排课。`,
  );
  const isShared = [...groupBy(labels.keys(), (i) => labels[i])].some(
    ([label, own]) => label && new Set(own.map((i) => parts[i])).size > 1,
  );
  return isShared ? labels.map((label, i) => label && parts[i] + (/\w$/.test(parts[i]) ? "-" : "") + label) : labels;
}
