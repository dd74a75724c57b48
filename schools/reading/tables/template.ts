// The blank workbook that a school fills in: its sheets, their headings, and what each column takes.
import { plainHeading } from "./headings.js";
import type { Sheet } from "./sheet.js";
import type { Words } from "./verdicts.js";

export interface TemplateSheet {
  readonly name: Words;
  readonly columns: readonly { readonly head: Words; readonly help: Words }[];
}

const column = (head: Words, help: Words): TemplateSheet["columns"][number] => ({ head, help });

export const TEMPLATE = {
  students: {
    name: ["Students", "学生"],
    columns: [
      column(["Student ID", "学号"], ["Any text, different for each student.", "任意文本，每名学生各不相同。"]),
      column(["Name", "姓名"], ["Optional.", "可不填。"]),
      column(
        ["Class", "班级"],
        ["Such as 1. Leave it blank to have classes formed.", "如 1 或 高二(1)班；不填则自动编班。"],
      ),
      column(
        ["Subjects", "选科组合"],
        ["Three subjects, such as physics+chemistry+biology.", "三门科目，如 物化生 或 物理+化学+生物。"],
      ),
      column(["Sex", "性别"], ["Optional: M or F. New classes are balanced by it.", "可不填：男或女。用于均衡编班。"]),
      column(["Total score", "总分"], ["Optional. New classes are balanced by it.", "可不填。用于均衡编班。"]),
    ],
  },
  staff: {
    name: ["Staff", "教师"],
    columns: [
      column(["Name", "姓名"], ["One teacher a row. The sheet may stay empty.", "每行一位教师。本表可以不填。"]),
      column(["Subject", "学科"], ["One subject, such as physics or mathematics.", "一门学科，如 物理 或 数学。"]),
      column(
        ["Classes", "任教班级"],
        ["Optional: those taught now, such as 1, 2.", "可不填：现在任教的班级，如 1、2。"],
      ),
      column(["Head of class", "班主任班级"], ["Optional: the class that they head.", "可不填：担任哪个班的班主任。"]),
      column(["Max sections", "最多班数"], ["Optional: the most sections that they take.", "可不填：最多教几个班。"]),
      column(["Tiers", "层次"], ["Optional: A, or A,B. Blank for any.", "可不填：A 或 A,B；不填表示不限。"]),
    ],
  },
  rooms: {
    name: ["Rooms", "教室"],
    columns: [
      column(["Room", "教室"], ["Its name. The sheet may stay empty.", "教室名称。本表可以不填。"]),
      column(["Seats", "座位数"], ["The most students that it holds.", "最多容纳的学生人数。"]),
      column(["Home class", "班级"], ["The class whose own room it is, if any.", "是哪个班的本班教室；机动教室不填。"]),
      column(
        ["May teach", "可上科目"],
        ["Optional: only these, such as chemistry.", "可不填：只能上这些科目，如 化学。"],
      ),
      column(["May not teach", "不可上科目"], ["Optional: never these.", "可不填：不能上这些科目。"]),
    ],
  },
} satisfies Record<string, TemplateSheet>;

export type TemplatePart = keyof typeof TEMPLATE;

/** By its name and its first two headings, in either language. A school's own sheets are read only when it says so. */
export function templatePartOf({ name, rows }: Sheet): TemplatePart | undefined {
  const has = (words: Words, texts: readonly string[]): boolean =>
    texts.some((text) => words.some((word) => plainHeading(word) === plainHeading(text)));
  return (Object.keys(TEMPLATE) as TemplatePart[]).find(
    (part) =>
      has(TEMPLATE[part].name, [name]) &&
      rows.slice(0, 3).some(({ cells }) => TEMPLATE[part].columns.slice(0, 2).every(({ head }) => has(head, cells))),
  );
}
