// Names that differ only in what follows them, as 王芳, 王芳老师 and 王芳(代). One teacher who is read as two may get two rooms at once.
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import type { Voice } from "../tables/voice.js";
import type { Entry } from "./statements.js";

/** How schools tell two people of one name apart. */
const TELLING = /^\(?([大小老男女甲乙丙一二三]|[a-z]|\d+)\)?$/i;

/** With one name for each person. */
export function withNamesUnified(entries: readonly Entry[], voice: Voice): Entry[] {
  const all = new Set(entries.map(({ name }) => name));
  const stemOf = (name: string): string =>
    [..."选学"].every((round) => all.has(name.slice(0, -1) + round))
      ? name.replace(/[选学]$/, "")
      : (/^(\p{Script=Han}{2,}?)(老师)?([^\p{Script=Han}·•].*)?$/u.exec(name)?.[1] ??
        name.replace(/(?<=\p{L}) ?\(.*\)$/u, ""));
  const [unified, joined] = [new Map<string, string>(), [] as string[]];
  for (const [stem, own] of groupBy(entries, ({ name }) => stemOf(name))) {
    const names = [...new Set(own.map(({ name }) => name))];
    const [subjects, ids] = (["subject", "id"] as const).map(
      (field) => new Set(own.flatMap((entry) => entry[field] || [])),
    );
    if (names.length === 1 || subjects.size > 1 || ids.size > 1 || /(教师|老师)$/.test(stem)) continue;
    if (names.some((name) => TELLING.test(name.slice(stem.length).replace("老师", "").trim()))) continue;
    for (const name of names) unified.set(name, stem);
    joined.push(names.map(quote).join(" = "));
  }
  if (joined.length > 0)
    voice.note(
      `These are taken for one teacher: ${voice.list(joined)}. Two of one name need ids, or (大) and (小).`,
      `以下姓名视为同一位教师：${voice.list(joined)}。若是两人同名，请用工号或“(大)”“(小)”区分。`,
    );
  const named = entries.map((entry) => ({ ...entry, name: unified.get(entry.name) ?? entry.name }));

  // 王芳 and 王芳芳 are two people, but 王芳A and 王芳B may be one, and so may 王芳芳 and 王芳芳代.
  const taught = named.filter(
    ({ name, subject, id }) =>
      subject && !id && /^\p{Script=Han}{2}/u.test(name) && !/教师|老师|\([大小男女]\)/.test(name),
  );
  const alike = [...groupBy(taught, ({ name, subject }) => subject + stemOf(name).slice(0, 3)).values()].flatMap(
    (own) => {
      const rows = [...groupBy(own, ({ name }) => name)].map(([who, [{ place }]]) => ({ who, place }));
      return rows.length > 1 ? rows : [];
    },
  );
  if (alike.length > 0)
    voice.note(
      `These names are alike, and count as different teachers: ${voice.verdicts.list(alike)}. Write one teacher's name the same everywhere.`,
      `以下姓名相近，现按不同的教师计：${voice.verdicts.list(alike)}。若是同一人，请统一写法。`,
    );
  return named;
}
