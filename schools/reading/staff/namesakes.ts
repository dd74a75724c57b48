// Names that differ only in what follows them, as 王芳, 王芳老师 and 王芳(代). One teacher who is read as two may get two rooms at once.
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import type { Voice } from "../tables/voice.js";
import type { Entry } from "./statements.js";

/** How schools tell two people of one name apart. */
const TELLING = /^\(?([大小老男女甲乙丙一二三]|[a-z]|\d+)\)?$/i;

const stemOf = (name: string): string =>
  /^(\p{Script=Han}{2,}?)(老师)?([^\p{Script=Han}·•].*)?$/u.exec(name)?.[1] ?? name.replace(/(?<=\p{L}) ?\(.*\)$/u, "");

/** With one name for each person. */
export function withNamesUnified(entries: readonly Entry[], voice: Voice): Entry[] {
  const unified = new Map<string, string>();
  for (const [stem, own] of groupBy(entries, ({ name }) => stemOf(name))) {
    const names = [...new Set(own.map(({ name }) => name))];
    const [subjects, ids] = (["subject", "id"] as const).map(
      (field) => new Set(own.flatMap((entry) => entry[field] || [])),
    );
    if (names.length === 1 || subjects.size > 1 || ids.size > 1 || /(教师|老师)$/.test(stem)) continue;
    if (names.some((name) => TELLING.test(name.slice(stem.length).replace("老师", "").trim()))) continue;
    for (const name of names) unified.set(name, stem);
    voice.note(
      `${voice.list(names.map(quote))} are taken for one teacher. Two of one name need ids, or (大) and (小).`,
      `${voice.list(names.map(quote))} 视为同一位教师。若是两人同名，请用工号或“(大)”“(小)”区分。`,
    );
  }
  const named = entries.map((entry) => ({ ...entry, name: unified.get(entry.name) ?? entry.name }));

  // 王芳 and 王芳芳 are two people, but 王芳芳选 and 王芳芳学 are hardly so.
  const long = named.filter(
    ({ name, subject }) => subject && /^\p{Script=Han}{3,}$/u.test(name) && !/教师|老师/.test(name),
  );
  for (const own of groupBy(long, ({ name, subject }) => subject + name.slice(0, 3)).values()) {
    const rows = [...groupBy(own, ({ name }) => name)].map(([who, [{ place }]]) => ({ who, place }));
    if (rows.length > 1)
      voice.note(
        `These may be one teacher, but count as ${rows.length}: ${voice.verdicts.list(rows)}. If they are one, write the name alike.`,
        `以下姓名可能是同一位教师，现按 ${rows.length} 人计：${voice.verdicts.list(rows)}。若是同一人，请统一写法。`,
      );
  }
  return named;
}
