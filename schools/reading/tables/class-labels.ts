// Admin classes as schools write them: 1, 01, 1班, 一班, 高二(3)班.
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { narrow } from "./cells.js";
import type { Voice } from "./voice.js";

const GRADE = String.raw`(?:高|初)[一二三](?:年级)?|(?:高|初)[123](?:年级|(?=\())|高?\d{2,4}[级届]`;
const NUMBER = String.raw`\d{1,4}|[一二三四五六七八九十]{1,3}`;
const LABEL = new RegExp(String.raw`^(${GRADE})?(?:class|第|-)?\(?(${NUMBER})(?:\.0+)?\)?班?\)?$`);
const IN_TITLE = new RegExp(String.raw`(?:${GRADE})?\s*\(?(?:${NUMBER})\)?\s*班(?!级)|\bclass\s*\d+[a-z]?\b`, "i");
const NO_CLASS = /^(未分班|未分配?|待分班?|待定|暂无|无|none|n\/a|na|null|unassigned|[-–—/]+)$/i;
const DIGITS = "一二三四五六七八九";

export function meansNoClass(label: string): boolean {
  return NO_CLASS.test(label);
}

/** Whether the text can only be a class. A bare number might be anything. */
export function isClassLabel(text: string): boolean {
  return text.length <= 30 && LABEL.test(narrow(text)) && /班|class|高.*\d/i.test(narrow(text));
}

/** The class that a title or a sheet's name speaks of, as in 高一(1)班选科名单 or 班级：3. */
export function classInTitle(text: string): string | undefined {
  const title = text.slice(0, 200).normalize("NFKC");
  if (isClassLabel(text)) return text;
  return (/(?:班级|行政班|class)\s*:\s*([^\s,;]+)/i.exec(title)?.[1] ?? IN_TITLE.exec(title)?.[0])?.trim();
}

/** Its grade, if it states one, and its number. */
export function partsOf(label: string): [grade: string, rest: string] {
  const [, grade = "", number] = LABEL.exec(narrow(label)) ?? [];
  if (number === undefined) return ["", narrow(label)];
  const [units, tens] = number
    .split("十")
    .reverse()
    .map((digit) => DIGITS.indexOf(digit) + Number(digit !== ""));
  const value = /\d/.test(number) ? Number(number) : tens === undefined ? units : 10 * (tens || 1) + units;
  return [
    grade.replace("年级", "").replace(/(?<=^[高初])\d$/, (digit) => DIGITS[Number(digit) - 1]),
    String(value || number),
  ];
}

/** Gives the same text for any two spellings of one class. A label without a grade belongs to the only grade, if there is one. */
export function classKeys(labels: Iterable<string>): (label: string) => string {
  const grades = new Set([...labels].map((label) => partsOf(label)[0]).filter(Boolean));
  return (label) => {
    const [grade, rest] = partsOf(label);
    return grades.size === 0 || (grades.size === 1 && (!grade || grades.has(grade))) ? rest : `${grade} ${rest}`;
  };
}

/** Each student's label in the commonest spelling of its class. */
export function unifyLabels(labels: readonly string[], voice: Voice): string[] {
  const spellings = groupBy(labels.filter(Boolean), String);
  const chosen = new Map<string, string>();
  for (const alike of groupBy(spellings.keys(), classKeys(spellings.keys())).values()) {
    const commonest = alike.reduce((best, label) =>
      spellings.get(label)!.length > spellings.get(best)!.length ? label : best,
    );
    for (const label of alike) chosen.set(label, commonest);
    const quoted = alike.map(quote);
    if (alike.length > 1)
      voice.note(`${quoted.join(" and ")} are taken for one class.`, `${voice.list(quoted)} 视为同一个班。`);
  }
  return labels.map((label) => chosen.get(label) ?? "");
}
