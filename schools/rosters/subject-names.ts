// Reads subjects as schools write them.
import { STANDARD_SUBJECT_IDS, type StandardSubject } from "../../instances/problem/subjects.js";

const SPELLINGS: Readonly<Record<StandardSubject, string>> = {
  physics: "物 理 物理 物理学 物理學 physics phys phy",
  chemistry: "化 化学 化學 chemistry chem che",
  biology: "生 生物 生物学 生物學 生命科学 biology bio",
  politics: "政 政治 思政 思想政治 politics politicalscience political pol",
  history: "史 历 歷 历史 歷史 历史学 history hist his",
  geography: "地 地理 地理学 geography geog geo",
  technology: "技 技术 技術 通用技术 通用技術 通技 信息技术 technology generaltechnology tech",
};
/** Everybody takes these, so some schools write them in front. */
const COMPULSORY =
  "语 数 外 英 語 數 语文 数学 外语 英语 日语 俄语 語文 數學 外語 英語 chinese mathematics maths math english";
const FILLERS = "选 選 选考 选修 等级 等级考 类 组合 方向 班 和 与 and";

const WORDS = new Map<string, StandardSubject | null>([
  ...STANDARD_SUBJECT_IDS.flatMap((id) => SPELLINGS[id].split(" ").map((word) => [word, id] as const)),
  ...`${COMPULSORY} ${FILLERS}`.split(" ").map((word) => [word, null] as const),
]);
const LONGEST_FIRST = [...WORDS.keys()].sort((a, b) => b.length - a.length);
/** No list of subjects is this long; it keeps a pasted essay from costing time. */
const LONGEST_CELL = 200;

export interface Reading {
  readonly subjects: readonly StandardSubject[];
  /** The first stretch of text that is no subject. */
  readonly unknown: string | null;
}

export function readSubjects(cell: string): Reading {
  if (cell.length > LONGEST_CELL) return { subjects: [], unknown: cell };
  const text = cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(political|general) +(science|technology)/g, "$1$2")
    // The "3" of 3+1+2 stands for the compulsory subjects, and a letter after a Chinese name for a level.
    .replace(/^3\+/, "")
    .replace(/(?<=\p{Script=Han}[ (]?)[a-c](?![a-z])/gu, "");
  const subjects: StandardSubject[] = [];
  const words: string[] = [];
  const chunks = text.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const word = LONGEST_FIRST.find((candidate) => chunk.startsWith(candidate, at));
      if (word === undefined) return { subjects, unknown: /^[a-z]/.test(chunk) ? chunk : chunk.slice(at) };
      at += word.length;
      if (WORDS.get(word) === null) continue;
      subjects.push(WORDS.get(word)!);
      words.push(word);
    }
  }
  // In three letters on end, such as 地生物, 生物 is biology and physics. In 生物化学 or 生物+化 it is biology alone.
  const letters = words.join("");
  if (words.includes("生物") && letters.length === 3 && chunks.some((chunk) => chunk.includes(letters)))
    return { subjects: [...letters].map((letter) => WORDS.get(letter)!), unknown: null };
  return { subjects, unknown: null };
}

/** The one subject that a heading or a setting names, if it names just one. */
export function subjectNamed(text: string): StandardSubject | undefined {
  const { subjects, unknown } = readSubjects(text);
  return unknown === null && subjects.length === 1 ? subjects[0] : undefined;
}
