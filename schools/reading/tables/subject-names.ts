// Reads subjects as schools write them.
import { courseName } from "../../../instances/problem/courses.js";
import {
  type COMPULSORY_SUBJECTS,
  STANDARD_SUBJECT_IDS,
  type StandardSubject,
} from "../../../instances/problem/subjects.js";
import { narrow } from "./cells.js";

const SPELLINGS: Readonly<Record<StandardSubject, string>> = {
  physics: "物 理 物理 物理学 物理學 physics phys phy",
  chemistry: "化 化学 化學 chemistry chem che",
  biology: "生 生物 生物学 生物學 生命科学 biology bio",
  politics: "政 政治 思政 思想政治 politics politicalscience political pol",
  history: "史 历 歷 历史 歷史 历史学 history hist his",
  geography: "地 地理 地理学 geography geog geo",
  technology: "技 技术 技術 通用技术 通用技術 通技 信息技术 信息科技 信技 信息 通用 technology generaltechnology tech",
};
/** Everybody takes these, so some schools write them in front. */
const COMPULSORY: Readonly<Record<keyof typeof COMPULSORY_SUBJECTS, string>> = {
  chinese: "语 語 语文 語文 chinese",
  mathematics: "数 數 数学 數學 mathematics maths math",
  english: "外 英 外语 英语 外語 英語 english",
  pe: "体 体育 體育 体育与健康 pe sport sports physicaleducation",
};
const COMPULSORY_WORDS = [COMPULSORY.chinese, COMPULSORY.mathematics, COMPULSORY.english, "日语 俄语"]
  .join(" ")
  .split(" ");
const FILLERS = "选 選 选考 选修 等级 等级考 类 组合 方向 班 和 与 and";

const WORDS = new Map<string, StandardSubject | null>([
  ...STANDARD_SUBJECT_IDS.flatMap((id) => SPELLINGS[id].split(" ").map((word) => [word, id] as const)),
  ...[...COMPULSORY_WORDS, ...FILLERS.split(" ")].map((word) => [word, null] as const),
]);
const LONGEST_FIRST = [...WORDS.keys()].sort((a, b) => b.length - a.length);
/** Within a longer text, 信息 and 通用 are everyday words. */
const FULL_NAMES = LONGEST_FIRST.filter(
  (word) => WORDS.get(word) && word.length >= (/[a-z]/.test(word) ? 7 : 2) && !/^(信息|通用)$/.test(word),
);
/** No list of subjects is this long; it keeps a pasted essay from costing time. */
const LONGEST_CELL = 200;

/** After a subject: 物理A, 物理(B层), Physics-A. */
const TIER = /[ (\-_:]?([a-f])(?![a-z])(?:层次?|级|班)?/y;
const SEPARATORS = /[^\p{L}\p{N}]+/uy;

export interface Reading {
  readonly subjects: readonly StandardSubject[];
  /** Beside them. */
  readonly tiers: readonly (string | null)[];
  /** The first stretch of text that is no subject. */
  readonly unknown: string | null;
}

export function readSubjects(cell: string): Reading {
  if (cell.length > LONGEST_CELL) return { subjects: [], tiers: [], unknown: cell };
  const text = cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(political|general) +(science|technology)/g, "$1$2")
    // The "3" of 3+1+2 stands for the compulsory subjects, and a form puts a letter before each answer.
    .replace(/^3\+/, "")
    .replace(/(?<![\p{L}\p{N}])[a-h][.、]/gu, (label) => (/^[a-h][.、]/i.test(cell) ? " " : label));
  const subjects: StandardSubject[] = [];
  const tiers: (string | null)[] = [];
  const words: string[] = [];
  const matchAt = (pattern: RegExp, at: number): RegExpExecArray | null => (
    (pattern.lastIndex = at),
    pattern.exec(text)
  );
  for (let at = 0, start = 0; at < text.length;) {
    const gap = matchAt(SEPARATORS, at);
    if (gap) {
      start = at += gap[0].length;
      continue;
    }
    const word = LONGEST_FIRST.find((candidate) => text.startsWith(candidate, at));
    if (word === undefined)
      return {
        subjects,
        tiers,
        unknown: /^[\p{L}\p{N}]+/u.exec(text.slice(/[a-z]/.test(text[start]) ? start : at))?.[0] ?? cell,
      };
    const tier = matchAt(TIER, (at += word.length));
    at += tier?.[0].length ?? 0;
    if (WORDS.get(word) !== null) {
      subjects.push(WORDS.get(word)!);
      tiers.push(null);
      words.push(word);
    }
    if (tier && tiers.length > 0 && !COMPULSORY_WORDS.includes(word)) tiers[tiers.length - 1] = tier[1].toUpperCase();
  }
  // In three letters on end, such as 地生物, 生物 is biology and physics. In 生物化学 or 生物+化 it is biology alone.
  const letters = words.join("");
  if (words.includes("生物") && letters.length === 3 && text.includes(letters))
    return { subjects: [...letters].map((letter) => WORDS.get(letter)!), tiers: [null, null, tiers[1]], unknown: null };
  return { subjects, tiers, unknown: null };
}

/** The number of subjects in a cell that holds nothing else. */
export function subjectCount(cell: string): number {
  const { subjects, unknown } = readSubjects(cell);
  return unknown === null ? subjects.length : 0;
}

export function isCombination(cell: string): boolean {
  return subjectCount(cell) === 3;
}

/** The one subject that a heading or a setting names, if it names just one. */
export function subjectNamed(text: string): StandardSubject | undefined {
  return subjectCount(text) === 1 ? readSubjects(text).subjects[0] : undefined;
}

/** "physics A" for 物理A, so that two spellings of one setting meet. Any other text stays as it is. */
export function canonicalName(text: string): string {
  const subject = subjectNamed(text);
  return subject ? courseName({ subject, tier: readSubjects(text).tiers[0] }) : text;
}

/** Those that a longer text speaks of: by their full names, or by a run of letters that is a combination. */
export function subjectsMentioned(text: string): StandardSubject[] {
  const plain = text.slice(0, LONGEST_CELL).normalize("NFKC").toLowerCase();
  const runs = (plain.match(/[物化生政史历地技]{3}/g) ?? []).filter(
    (run) => !FULL_NAMES.some((word) => run.includes(word)),
  );
  const words = [...FULL_NAMES.filter((word) => plain.includes(word)), ...runs.join("")];
  return [...new Set(words.map((word) => WORDS.get(word)!))];
}

/** The one subject that a longer heading speaks of, as in 物理成绩 or 3、你的选科（化学）. */
export function subjectMentioned(heading: string): StandardSubject | undefined {
  const mentioned = subjectsMentioned(heading);
  return subjectNamed(heading.replace(/成绩|[得分]分?数?$/, "")) ?? (mentioned.length === 1 ? mentioned[0] : undefined);
}

/** Which half of 技术 a text names, if just one. Schools examine and staff the two apart. */
export function halfNamed(text: string): string | undefined {
  const [isInformation, isGeneral] = [/信息|信技/.test(text), /通用|通技/.test(text)];
  return isInformation === isGeneral ? undefined : isInformation ? "信息技术" : "通用技术";
}

/** The id of the subject, elective or compulsory, that the word is a spelling of. */
export function subjectSpelled(text: string): string | undefined {
  const id = WORDS.get(narrow(text)) ?? compulsoryNamed(text);
  return id !== text || Object.hasOwn(COMPULSORY, id) || WORDS.get(id) ? id : undefined;
}

/** A subject that every class is taught, by its id if we know it and otherwise as it is written. */
export function compulsoryNamed(text: string): string {
  const word = narrow(text);
  return Object.entries(COMPULSORY).find(([, spellings]) => spellings.split(" ").includes(word))?.[0] ?? text;
}
