// Two rows that may be one student, as when somebody answers a survey twice.
import { groupBy } from "../../../support/arrays.js";
import { narrow } from "../tables/cells.js";
import type { Verdict } from "../tables/verdicts.js";
import type { Voice } from "../tables/voice.js";
import type { Columns } from "./columns.js";
import type { Entry } from "./entries.js";

/** A column under one of these headings tells two namesakes apart. */
const IDENTIFYING = /性别|身份证|出生|座号|sex|gender|birth/i;

/** NaN unless the cell has a time of day. */
function timeIn(cell: string): number {
  const text = cell
    .normalize("NFKC")
    .replace(/[年月]/g, "/")
    .replace(/日|GMT.*/g, " ");
  return /\d:\d\d/.test(text)
    ? Date.parse(text.replace(/([上下])午 ?([\d:]+)/, (_, half, time) => `${time} ${half === "上" ? "AM" : "PM"}`))
    : NaN;
}

/** Without the earlier answers of those who plainly answered again. */
export function withoutTwins<E extends Entry>(
  entries: readonly E[],
  { id, spare, traits }: Columns,
  voice: Voice,
): E[] {
  const clock = spare.find((column) => column.filled.length > 0 && column.share((cell) => timeIn(cell) > 0) === 1);
  const timeOf = ({ row }: Entry): number => timeIn(row.cells[clock?.index ?? -1] ?? "");
  const identifying = [...spare.filter(({ heading }) => IDENTIFYING.test(heading)), traits.sex ?? []].flat();
  const areApart = (one: Entry, other: Entry): boolean =>
    identifying.some(
      ({ index }) =>
        [one, other].every(({ row }) => row.cells[index]) && one.row.cells[index] !== other.row.cells[index],
    );

  const verdictOn = (one: Entry, later: Entry): Omit<Verdict, "text"> | null => {
    const [isClassmate, isLater] = [one.class === later.class, timeOf(later) > timeOf(one)];
    const isSame = id ? one.id === later.id : isClassmate && one.class !== "" && !areApart(one, later);
    if (isSame && isLater) return { action: "leave", cause: ["they answered again later", "后来又提交了一次"] };
    // A repeated id is a fault, and is reported with the others.
    if (isSame) return id ? null : { action: "ask", cause: ["a classmate has the same name", "同班有人同名"] };
    const mayBeSame = !areApart(one, later) && (!id || (isClassmate && one.class !== ""));
    return mayBeSame ? { action: "note", cause: ["another row has the same name", "另一行与之同名"] } : null;
  };

  const out = new Set<Entry>();
  const keyOf = ({ name, id: own }: Entry): string => narrow(name) || (own && `\n${own}`);
  for (const [key, namesakes] of groupBy(entries, keyOf)) {
    // So many of one name are made up, or masked as in 张**.
    if (!key || namesakes.length > 20 || /[*＊某]/.test(key)) continue;
    const ordered = namesakes.toSorted((a, b) => timeOf(a) - timeOf(b) || 0);
    ordered.forEach((one, i) => {
      const pairs = ordered.slice(i + 1).flatMap((later) => {
        const verdict = verdictOn(one, later);
        return verdict ? { verdict, later } : [];
      });
      const { verdict, later } = pairs.find((pair) => pair.verdict.action !== "note") ?? pairs[0] ?? {};
      const who =
        later &&
        voice.say(
          `${one.name || one.id}, as on ${voice.place(later.row)}`,
          `${one.name || one.id}，同${voice.place(later.row)}`,
        );
      if (verdict && voice.verdicts.give(verdict, one.row, who)) out.add(one);
    });
  }
  return entries.filter((entry) => !out.has(entry));
}
