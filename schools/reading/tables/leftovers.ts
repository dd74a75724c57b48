// Whatever a reading does not use must prove harmless, or be put before the user with its rows: other columns, words beside a
// value, remarks under the table, comments, and rows that are hidden, struck through or coloured.
import { groupBy, range } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { meansNothing, narrow, withoutContacts, yesOrNo } from "./cells.js";
import { titleOf } from "./column.js";
import { isPersonName } from "./person-names.js";
import type { Row } from "./sheet.js";
import { isAside, type Table } from "./table.js";
import type { Verdict, Words } from "./verdicts.js";
import type { Voice } from "./voice.js";

/** A text that no field takes. */
export interface Remark {
  readonly row: Row;
  readonly text: string;
  /** Where it stands, for messages. */
  readonly source: string;
  readonly heading: string;
  /** Only a few rows say anything like it. */
  readonly isRare: boolean;
}

export interface Leftovers {
  /** Whether a field takes the column. */
  isUsed(column: number): boolean;
  /** The column that names an entry. */
  readonly who?: number;
  /** Words which say that an entry is gone. */
  readonly gone: RegExp;
  /** Columns whose reader sees to such words itself. */
  readonly exempt?: readonly number[];
  /** A row holds several entries, so that nothing plainly speaks of all of it. */
  readonly isShared?: boolean;
  /** What this kind of table makes of a remark, if anything. Null if it is harmless. */
  judge?(remark: Remark): Verdict | null | undefined;
}

/** These make "gone" a plan, a memory, a denial or somebody else's case. */
const HEDGE =
  /拟|待|将|曾|可能|或|申请|计划|准备|考虑|[未非没无]|不[含是]|取消|结束|复[学岗课]|返[校岗]|恢复|转入|代|顶|替|[后起前]|下学?[期年]|[上去]学?[期年]|周[一二三四五六日]|[上下]午|晚|[?？]|\b(not?|may|will|until|from|after|returned|back|cover(s|ing)?)\b/i;
const PRESENT = /^(在[读籍校册职岗]|可用|启用|使用中|空闲|有效|active|enrolled|current|available|in use)$/i;
/** Under these headings a no is as good as a word for "gone". */
const ASKS_PRESENCE = /在[读籍校册职岗]|可用|启用|有效|参[加与](排课|走班|分班|高考)|active|enrolled|available/i;
/** Other ways to be present. */
const ARRIVED = /^(正常|转入|复学|新生|插班|[外返]聘|实习|代课|合同|新进|备用|机动|new|normal)/i;
/** Particulars that no plan depends on. A heading that is missing here costs a note, and no more. */
const PARTICULARS =
  /性别|民族|籍贯|户[籍口]|面貌|团员|年龄|出生|住[宿校址]|走读|寄宿|宿舍|地址|家长|父|母|监护|电话|手机|联系|邮箱|身份证|证件|来源|来自|毕业|生源|考场|座[位号]|成绩|分数|总分|排名|名次|职称|学历|学位|专业|教龄|课时|楼层|面积|设备|sex|gender|birth|address|phone|mail|parent|score|rank|floor/i;

/** 待定 states nothing, but is worth a remark. */
const isBlank = (text: string): boolean => meansNothing(text) && !/待|未定/.test(text);
const isFigure = (text: string): boolean => !/\p{L}/u.test(text.replace(/[年月日时分秒]/g, ""));

export const askAbout = (source: string, text: string): Verdict => ({
  action: "ask",
  cause: [`of what ${source} says`, `${source} 有注明`],
  text,
});

/** Plain if nothing in it hedges. */
export function goneVerdict(text: string, source: string, gone: RegExp, isPlain = true): Verdict | undefined {
  if (!gone.test(text)) return undefined;
  const isSure = isPlain && text.length <= 40 && !HEDGE.test(text.replace(new RegExp(gone, "gi"), " "));
  return { ...askAbout(source, text), ...(isSure && { action: "leave" }) };
}

/** Gives the rows that are left out. */
export function siftRows({ headings, rows, titles = [] }: Table, kind: Leftovers, voice: Voice): Set<Row> {
  const { verdicts } = voice;
  const lone = ({ cells }: Row): string | undefined =>
    (cells.filter(Boolean).length === 1 && cells.join("")) || undefined;
  const isDivider = (row: Row): boolean => kind.gone.test(lone(row) ?? "") && !isPersonName(lone(row)!);
  const [entries, asides] = [false, true].map((is) => rows.filter((row) => (isAside(row) || isDivider(row)) === is));
  const out = new Set([...asides.filter(isDivider), ...entries.filter((row) => verdicts.isSkipped(row))]);
  const found = new Map<Row, Verdict[]>();
  const add = (row: Row, verdict?: Verdict | null): void => {
    if (verdict) found.set(row, [...(found.get(row) ?? []), verdict]);
  };
  const whoIs = ({ cells }: Row): string => cells[kind.who ?? -1] ?? "";

  const width = entries.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const column of range(width).filter((c) => !kind.exempt?.includes(c)))
    columnVerdicts(entries, column, headings[column] ?? "", kind).forEach((verdict, i) => add(entries[i], verdict));

  const colourOf = (row: Row): string => row.looks?.[kind.who ?? row.cells.findIndex(Boolean)]?.colour ?? "";
  const isRareColour = rarityAmong(entries.map(colourOf)).isRare;
  for (const row of entries) {
    add(row, lookVerdict(row, kind));
    if (row.sheet) add(row, goneVerdict(row.sheet, voice.say("the sheet's name", "工作表名称"), kind.gone));
    if (colourOf(row) && isRareColour(colourOf(row)))
      add(row, { action: "note", cause: ["they are coloured apart", "标有不同的颜色"] });
    for (const text of row.looks?.flatMap((look) => look?.comment || []) ?? [])
      add(row, remarkVerdict({ row, text, source: voice.say("a comment", "批注"), heading: "", isRare: true }, kind));
  }

  for (const aside of [...titles, ...asides].slice(0, 200)) {
    const [text, source] = [aside.cells.filter(Boolean).join(" "), voice.place(aside)];
    const within = entries.filter((row) => whoIs(row).length > 1 && text.includes(whoIs(row)));
    // 王芳芳 does not speak of 王芳.
    const named = within.filter((row) =>
      within.every(
        (other) => whoIs(other).length <= whoIs(row).length || text.replaceAll(whoIs(other), " ").includes(whoIs(row)),
      ),
    );
    const isBelow = (row: Row): boolean => row.sheet === aside.sheet && row.line > aside.line;
    const heads = named.length === 0 && out.has(aside) && !isAside(aside);
    for (const row of heads ? entries.filter(isBelow) : named) {
      const verdict = remarkVerdict({ row, text, source, heading: "", isRare: false }, { ...kind, isShared: true });
      add(row, verdict && { ...verdict, text: undefined, cause: saying(source, text) });
    }
    if (kind.gone.test(text) && aside.sheet === entries[0]?.sheet) voice.passOver(aside);
  }

  for (const row of entries.filter((one) => found.has(one))) {
    const own = found.get(row)!;
    const leaving = own.find(({ action }) => action === "leave");
    for (const verdict of leaving ? [leaving] : own) if (verdicts.give(verdict, row, whoIs(row))) out.add(row);
  }
  return out;
}

const saying = (source: string, text: string): Words => {
  const quoted = quote(text);
  return [`${source} says ${quoted}`, `${source}写着 ${quoted}`];
};

/** A value is rare if it differs from one that nearly all rows share. */
function rarityAmong(values: readonly string[]): { usual: string; isRare(value: string): boolean } {
  const [usual, { length }] = [...groupBy(values, String)].reduce(
    (best, next) => (next[1].length > best[1].length || (next[1].length === best[1].length && !next[0]) ? next : best),
    ["", []],
  );
  const others = values.length - length;
  const isSingling =
    others <= (usual ? Math.max(3, values.length / 5) : Math.max(8, values.length / 3)) && (others < length || !usual);
  return { usual, isRare: (value) => isSingling && value !== usual };
}

/** By row. */
function columnVerdicts(
  rows: readonly Row[],
  column: number,
  heading: string,
  kind: Leftovers,
): (Verdict | null | undefined)[] {
  const source = titleOf(heading, column);
  const texts = rows.map(({ cells, looks }) => (looks?.[column]?.isStruck ? "" : (cells[column] ?? "")));
  if (kind.isUsed(column)) return texts.map((text) => goneVerdict(text, source, kind.gone, !kind.isShared));

  const { usual, isRare } = rarityAmong(texts.map((text) => (isBlank(text) ? "" : text)));
  const isStatus = PRESENT.test(narrow(usual)) || (usual === "正常" && /状态|学籍/.test(heading));
  const [namesGone, asksPresence] = [kind.gone.test(heading), ASKS_PRESENCE.test(heading)];
  return texts.map((text, i) => {
    if (isBlank(text)) return null;
    const mark = text.length > 20 ? undefined : yesOrNo(text);
    // A tick under 休学 says 休学. A date or a school's name there only suggests it.
    if (namesGone && (mark ?? isRare(text)))
      return { ...goneVerdict(heading, source, kind.gone, mark === true && !kind.isShared)!, text };
    const verdict = remarkVerdict({ row: rows[i], text, source, heading, isRare: isRare(text) }, kind, usual);
    const isAbsent = isStatus ? !PRESENT.test(narrow(text)) && !ARRIVED.test(text) : asksPresence && mark === false;
    return isAbsent && verdict?.action !== "leave" ? askAbout(source, text) : verdict;
  });
}

function remarkVerdict(remark: Remark, kind: Leftovers, usual = ""): Verdict | null {
  const { text, source, heading, isRare } = remark;
  const isParticular = PARTICULARS.test(heading);
  const own = goneVerdict(text, source, kind.gone, !kind.isShared && !isParticular) ?? kind.judge?.(remark);
  if (own !== undefined) return own;
  // Counts and dates vary, while a 0 or a rare figure among zeros is a code.
  const isCount = usual !== "" && isFigure(text + usual) && ![text, usual].includes("0");
  if (!isRare || isParticular || !withoutContacts(text) || isCount) return null;
  return { action: "note", cause: [`${source} singles them out`, `${source} 另有注明`], text };
}

function lookVerdict({ cells, looks, hiddenBy }: Row, { isUsed, who, isShared }: Leftovers): Verdict | undefined {
  const struck = looks ? [...cells.keys()].filter((c) => cells[c] && looks[c]?.isStruck) : [];
  const used = struck.filter(isUsed);
  const isWhole =
    2 * used.length > cells.filter((cell, c) => cell && isUsed(c)).length && struck.includes(who ?? used[0]);
  if (used.length > 0 && isWhole && !isShared)
    return { action: "leave", cause: ["they are struck through", "有删除线"] };
  if (used.length > 0)
    return { action: "ask", cause: ["a part is struck through", "部分内容有删除线"], text: cells[used[0]] };
  if (hiddenBy === "filter") return { action: "note", cause: ["a filter hides them", "被筛选隐藏"] };
  return hiddenBy && { action: "ask", cause: ["they are hidden", "被隐藏"] };
}
