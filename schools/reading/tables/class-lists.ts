// Several classes in one cell, as the school's own labels.
import { range } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { meansNothing } from "./cells.js";
import { classKeys, meansNoClass, partsOf } from "./class-labels.js";
import { gradesIn, readGrades, withoutGrades } from "./grades.js";
import type { Words } from "./verdicts.js";
import type { Voice } from "./voice.js";

/** A class as another table speaks of it. */
export interface Mention {
  readonly grade?: string;
  readonly label: string;
}

const NUMBER = String.raw`\d{1,4}|[一二三四五六七八九十]{1,3}`;
const RUN = new RegExp(String.raw`^(${NUMBER})(?:[-–—~至到]+(${NUMBER}))?$`);
const BEFORE_GRADE = /(?=[高初][一二三]|[高初][123](?:年级|\()|(?<![高\d])高?\d{2,4}[级届])/;
const LONGEST_RUN = 60;

/** The classes and grades of the school that is being planned, for reading its other tables against. */
export class OwnClasses {
  /** Those that its labels or its roster state, or that the user chose. */
  readonly grades: readonly string[];
  private readonly keyOf: (label: string) => string;
  private readonly byKey: ReadonlyMap<string, string>;
  private readonly exact: ReadonlySet<string>;

  constructor(
    readonly labels: readonly string[],
    stated: readonly string[] = [],
    private readonly chosen?: string,
  ) {
    this.grades = [...new Set(chosen ? readGrades(chosen) : [...labels.flatMap(gradesIn), ...stated])];
    this.keyOf = classKeys(labels);
    this.byKey = new Map(labels.map((label) => [this.keyOf(label), label]));
    this.exact = new Set(labels);
  }

  /** Undefined if the school has no such class. */
  find({ grade, label }: Mention): string | undefined {
    if (grade && this.grades.length > 0 && !this.grades.includes(grade) && !this.isOtherNotation(grade))
      return undefined;
    if (this.exact.has(label) && !grade) return label;
    return this.byKey.get(this.keyOf((grade ?? "") + label)) ?? this.byKey.get(this.keyOf(label));
  }

  /** 2025级 may well be 高二. */
  private isOtherNotation(grade: string): boolean {
    return !this.chosen && this.grades.every((own) => /^\d/.test(own) !== /^\d/.test(grade));
  }

  /** Reads `1,2`, `高一(1)(2)班` or `高二1-3班、高三2班`. A grade holds until the next. Null if the cell is no such list. */
  mentionsIn(cell: string): Mention[] | null {
    if (this.exact.has(cell)) return [{ grade: gradesIn(cell)[0], label: cell }];
    if (meansNothing(cell) || meansNoClass(cell)) return [];
    if (cell.length > 500) return null;
    const mentions = cell
      .normalize("NFKC")
      .replace(/(?<=班)\s*\([^\d()一二三四五六七八九十]+\)/g, "")
      .split(BEFORE_GRADE)
      .flatMap((stretch) => {
        const [grade] = gradesIn(stretch);
        const rest = withoutGrades(stretch).trim();
        if (/^(全年级|全部|所有|各)(班级?)?$|^all( classes)?$/i.test(rest))
          return this.labels.map((label) => ({ grade, label }));
        const parts = this.exact.has(rest) ? [rest] : this.partsIn(rest);
        return parts.map((label) => (label === null ? null : { grade, label }));
      });
    return mentions.every((mention) => mention !== null) ? mentions : null;
  }

  private partsIn(text: string): (string | null)[] {
    return text
      .replace(/(?<=class(es)?) +/gi, "")
      .replace(/[)班 ]*([-–—~至到]+|\bto\b)[第( ]*/g, (_, dash: string) => (dash === "to" ? "-" : dash))
      .replace(/\.0+$/, "")
      .split(/[,、;/+&\s()和及]+|(?<=\d)\.(?=\d)|(?<=班)(?!级)|\band\b/)
      .filter((part) => !/^(班级?|第|class(es)?|-)?$/i.test(part))
      .flatMap((part) => {
        if (this.exact.has(part)) return part;
        const [, first, last] = RUN.exec(part.replace(/^(class(es)?|第|-)|班级?$/gi, "")) ?? [];
        if (first === undefined) return /^[^\d]{1,6}班$|^(class)?[a-z]?\d{0,2}[a-z]?班?$/i.test(part) ? part : null;
        const [from, to] = [first, last ?? first].map((number) => Number(partsOf(number)[1]));
        return to >= from && to - from < LONGEST_RUN ? range(to - from + 1).map((i) => String(from + i)) : null;
      });
  }

  /**
   * The entries of this school's grade, where a table covers several. An entry that states none belongs to all.
   * @param what completes "… of other grades are left out".
   */
  ofOwnGrade<T extends { readonly grades: readonly string[] }>(all: readonly T[], what: Words, voice: Voice): T[] {
    // Only senior grades choose subjects.
    const senior = all.filter(({ grades }) => grades.length === 0 || grades.some((grade) => !/^[初小]/.test(grade)));
    const entries = senior.length > 0 && !this.grades.some((grade) => grade.startsWith("初")) ? senior : all;
    if (entries.length < all.length)
      voice.note(`The ${what[0]} of junior grades are left out.`, `初中和小学的${what[1]}已略去。`);
    const stated = [...new Set(entries.flatMap(({ grades }) => grades))];
    const isOpen = this.grades.length === 0 || stated.every((grade) => this.isOtherNotation(grade));
    if (stated.length === 0 || (stated.length === 1 && isOpen)) return [...entries];
    const [names, own] = [stated, this.grades].map((grades) => voice.list(grades.map(quote)));
    const kept = entries.filter(({ grades }) => grades.length === 0 || grades.some((one) => this.grades.includes(one)));
    if (isOpen || kept.length === 0 || (stated.length > 1 && kept.every(({ grades }) => grades.length === 0)))
      throw voice.refusal(
        `it lists the ${what[0]} of ${names}, and ${own ? `the students are of ${own}` : "the roster does not say which grade its students are of"}; choose one with --grade`,
        `表中是 ${names} 的${what[1]}，而${own ? `学生属于 ${own}` : "名单没有写明学生的年级"}；请用 --grade 指定一个年级`,
      );
    const left = entries.length - kept.length;
    if (left > 0)
      voice.note(
        `Only the ${what[0]} of ${own} are read; ${left} of the entries belong to other grades (--grade).`,
        `只读取 ${own} 的${what[1]}；另有 ${left} 条属于其他年级（--grade）。`,
      );
    return kept;
  }
}
