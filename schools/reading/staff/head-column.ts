// The column of a staff list that says who heads a class.
import { isNumber, meansNothing, yesOrNo } from "../tables/cells.js";
import { classInTitle } from "../tables/class-labels.js";
import { withoutGrades } from "../tables/grades.js";
import { mayBeName } from "../tables/person-names.js";
import type { Lexicon, StaffColumn } from "./headings.js";
import type { Cells } from "./list-cells.js";

export const HEAD_POST = /(?<!副|非|不是|不任)班主任|^(head|homeroom|form) ?(teacher|tutor)/i;

/** A column of 班主任 holds the class, a yes or no, a post, or the head teacher's name. Gives what a row says of its teacher, and any such name. */
export function headReader(
  column: StaffColumn | undefined,
  { heads, name, classes }: Cells,
  lexicon: Lexicon,
): (row: number) => [heads: string | boolean, name?: string] {
  if (!column) return () => [false];
  const ones = [...heads.keys()].filter((row) => yesOrNo(heads[row]) === true && isNumber(heads[row]));
  const teachesOne = (row: number): boolean =>
    lexicon.classes.mentionsIn(classes[row] || "1")?.some(({ label }) => /^\D*0*1\D*$/.test(withoutGrades(label))) ??
    true;
  // A 1 is a tick if it cannot be the class 1.
  const isFlag =
    column.filled.every((cell) => yesOrNo(cell) !== undefined || meansNothing(cell)) &&
    (/是否|^is|\?/i.test(column.heading) ||
      heads.includes("0") ||
      new Set(ones.map((row) => name[row])).size > 1 ||
      !ones.every(teachesOne));
  const isPost = !/班主任|head|homeroom|tutor/i.test(column.heading);
  return (row) => {
    const cell = heads[row];
    if (HEAD_POST.test(cell)) return [classInTitle(cell.replace(/(?<!班)班主任/, "班")) ?? true];
    if (isPost || meansNothing(cell) || /副|非|不/.test(cell)) return [false];
    if (yesOrNo(cell) !== undefined && (isFlag || !ones.includes(row))) return [yesOrNo(cell)!];
    const rest = cell.replace(/^是[,，:：]?/, "");
    return lexicon.classes.mentionsIn(rest) === null && mayBeName(cell) && !/\d/.test(cell) ? [false, cell] : [rest];
  };
}
