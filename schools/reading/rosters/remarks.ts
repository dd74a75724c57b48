// What the leftovers of a roster may mean: a student who has left, other subjects, another class or another foreign language.
import { groupBy } from "../../../support/arrays.js";
import { plural } from "../../../support/wording.js";
import { meansNothing, yesOrNo } from "../tables/cells.js";
import { classInTitle, classKeys } from "../tables/class-labels.js";
import { askAbout, type Remark, siftRows } from "../tables/leftovers.js";
import { placedRows } from "../tables/read-sheets.js";
import type { Row, Sheet } from "../tables/sheet.js";
import { readSubjects, subjectCount, subjectsMentioned } from "../tables/subject-names.js";
import type { Table } from "../tables/table.js";
import type { Verdict } from "../tables/verdicts.js";
import type { Voice } from "../tables/voice.js";
import type { Columns } from "./columns.js";
import type { Entry } from "./entries.js";

const GONE =
  /转[出走往校]|已转学|[休退辍停]学|离校|流失|除名|开除|注销|作废|已删除|^删除$|不参加(排课|走班|分班)|^(已?出国|已?留学)$|\b(withdrawn|transferred out|dropped out|left( school)?$|deleted)/i;
/** The student may or may not be here. */
const UNSURE = /转学(?!生)|借[读出]|出国|留学|长假|长期.假|集训|保留学籍|未报到|不在校|重复|transferred|duplicate/i;
const CHANGE = /改|换|[调转][至到入整为去]?|变更|更正|→|->|change|switch|move/i;
/** What a student had before, or would have had otherwise. */
const BYGONE =
  /^原|[旧曾]|(?<![目当])前|[初预备]选|上[学次]|意向|第[二三]志愿|高一|\b(old|former|previous|first round)\b/i;
const LANGUAGE = /[日俄德法韩]语|西班牙语|西语|小语种|japanese|russian|german|french|spanish|korean/i;

/** The rows of a sheet such as 转出名单 or 改选, as remarks on the students whom they name. */
export function remarksOn(sheet: Sheet): Row[] {
  const rows = GONE.test(sheet.name) || /改选|变更|异动/.test(sheet.name) ? placedRows(sheet) : [];
  return rows.map((row) => ({ ...row, cells: [sheet.name, ...row.cells] }));
}

/** Gives the rows that are left out. */
export function siftRoster(table: Table, columns: Columns, entries: readonly Entry[], voice: Voice): Set<Row> {
  const entryOf = new Map(entries.map((entry) => [entry.row, entry]));
  const classOf = (row: Row): string => entryOf.get(row)?.class || (entryOf.get(row)?.titled.class ?? "");
  const keyOf = classKeys(new Set(entries.map(({ row }) => classOf(row))));
  const chosenIn = (row: Row): string[] => {
    const { choices = [] } = entryOf.get(row) ?? {};
    return typeof choices === "string" ? [] : choices.map(({ subject }) => subject);
  };
  // Only a whole column of them can be the other three subjects, since a student may also change all three.
  const isOtherThree = (row: Row, text = ""): boolean =>
    subjectCount(text) >= 3 && !readSubjects(text).subjects.some((subject) => chosenIn(row).includes(subject));
  const complements = columns.spare
    .filter(
      ({ index }) => entries.filter(({ row }) => isOtherThree(row, row.cells[index])).length > 0.8 * entries.length,
    )
    .map(({ title }) => title);

  const judge = ({ row, text, source, heading, isRare }: Remark): Verdict | null | undefined => {
    const ask = (english: string, chinese: string): Verdict => ({ action: "ask", cause: [english, chinese], text });
    // Where everybody writes something, as why they chose, a word in passing means little.
    const isProse =
      !isRare && text.length > 4 && heading !== "" && !/备注|说明|状态|情况|remark|note|status/i.test(heading);
    if ((UNSURE.test(text) && !isProse) || (UNSURE.test(heading) && (yesOrNo(text) ?? isRare)))
      return askAbout(source, text);
    if (LANGUAGE.test(heading) || LANGUAGE.exec(text)?.[0] === text || complements.includes(source)) return null;
    const asksClass = /[新现转调改换入至].{0,2}班[级别号]?$/.test(heading);
    if (!/\p{L}/u.test(text) && !asksClass) return undefined;
    const [count, isChange] = [subjectCount(text), CHANGE.test(text) || CHANGE.test(heading)];
    const isBygone = BYGONE.test(heading) || /^原/.test(text);
    const subjects = count > 0 ? readSubjects(text).subjects : subjectsMentioned(text);
    const isOther = subjects.some((subject) => !chosenIn(row).includes(subject));
    if (subjects.length > 0 && isRare && /退|弃|drop/i.test(heading + text)) return askAbout(source, text);
    if (count > 0 && (!isOther || isBygone)) return null;
    if (
      isOther &&
      !isBygone &&
      (isChange || (count > 0 && isRare) || (subjects.length > 1 && (count > 0 || !isProse)))
    ) {
      const own = columns.spare.filter(({ title }) => title === source);
      const flag = `--subject-columns ${[...columns.stating, ...own].map(({ index }) => index + 1).join(",")}`;
      const isWhole = count === 3 && own.length > 0;
      return {
        ...ask(`${source} names other subjects`, `${source} 写有其他科目`),
        remedy: isWhole
          ? [`${flag} takes those where they are given.`, `${flag} 可在有内容处改用该列；`]
          : ["Correct their choices if they have changed.", "若已改选，请更正选科；"],
      };
    }
    const label = asksClass && /^\d{1,4}$/.test(text) ? text : classInTitle(text);
    if (label && isRare && !isBygone && (isChange || label === text) && keyOf(label) !== keyOf(classOf(row)))
      return {
        ...ask(`${source} names another class`, `${source} 写有其他班级`),
        remedy: ["Correct their class if it has changed.", "若已转班，请更正班级；"],
      };
    return (isRare || !heading) &&
      /异动|改选|调科|换科|[转调换]班|待定|未确[定认]/.test(heading + text) &&
      !isBygone &&
      yesOrNo(text) !== false
      ? askAbout(source, text)
      : undefined;
  };

  const who = (columns.name ?? columns.id)?.index;
  const out = siftRows(table, { isUsed: columns.isUsed, who, gone: GONE, judge }, voice);
  const present = entries.filter(({ row }) => !out.has(row));
  for (const { row, name, beside } of present)
    for (const text of beside) {
      const source = voice.say("the text beside a value", "所填内容旁的文字");
      const verdict = judge({ row, text, source, heading: "", isRare: true });
      voice.verdicts.give(
        verdict ?? { action: "note", cause: [`${source} singles them out`, `${source}另有注明`], text },
        row,
        name,
      );
    }
  noteLanguages(table, present, voice);
  return out;
}

function noteLanguages({ headings }: Table, entries: readonly Entry[], voice: Voice): void {
  const headed = headings.map((heading) => (/英语|english/i.test(heading) ? undefined : LANGUAGE.exec(heading)?.[0]));
  const isMarked = (cell: string): boolean => !meansNothing(cell) && yesOrNo(cell) !== false;
  const languageOf = ({ row: { cells } }: Entry): string | undefined =>
    LANGUAGE.exec(cells.join(" "))?.[0] ??
    headed.find((language, c) => language && isMarked(cells[c] ?? "")) ??
    cells.find((cell, c) => /外语|语种|language/i.test(headings[c] ?? "") && /^[日俄德法韩西]$|[^英外]语$/.test(cell));
  for (const [language, own] of groupBy(entries, languageOf)) {
    const rows = voice.verdicts.list(own.map(({ row, name }) => ({ place: row, who: name })));
    if (language)
      voice.note(
        `${plural(own.length, "student takes", "students take")} ${language}, and will get English lessons with their class: ${rows}. The week has no other foreign language; week.compulsory in --settings sets its subjects.`,
        `${own.length} 名学生的外语是${language}，但课表仍为他们随班安排英语课：${rows}。课表不另排其他语种；必修科目由 --settings 中的 week.compulsory 设定。`,
      );
  }
}
