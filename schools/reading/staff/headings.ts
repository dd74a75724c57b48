// The headings and the layout of a staff list.
import { meansNothing } from "../tables/cells.js";
import { classInTitle, isClassLabel } from "../tables/class-labels.js";
import type { OwnClasses } from "../tables/class-lists.js";
import type { Column } from "../tables/column.js";
import { gradeInTitle, isGrade } from "../tables/grades.js";
import { FIRST_HINT, namedBy, rolesIn, type Vocabulary } from "../tables/headings.js";
import { isPersonName } from "../tables/person-names.js";
import type { TableKind } from "../tables/table.js";
import { type DutyReader, isNotTeaching } from "./duties.js";
import type { StaffRole } from "./fields.js";

export type StaffColumn = Column<StaffRole>;

export const STAFF: Vocabulary<StaffRole> = {
  patterns: [
    ["name", /^(任课|授课|任教|科任)?(教师|教師|老师)?(姓名|名字|名单|名称)$|^(teachers?|staff|full)?names?$/],
    ["name", /^(任课|授课|任教|科任)?(教师|教師|老师|人|成员|组员)\d?$|^teachers?\d?$/],
    [
      "id",
      /^(教师|教工|职工|教职工|员工)?(工号|代码|账号)$|^(教师|教工|职工|员工)(编?号|id)$|^(teacher|staff|employee)(id|no|number|code)$/,
    ],
    ["subject", /^(现?任教|所教|所任|授课|任课|主教|教授)?(学科|學科|科目|课程)(名称)?$|^(subject|course)s?(taught)?$/],
    [
      "classes",
      /^(现任?|目前|当前)?(任教|任课|授课|所教|所带|执教|上课|带|教学)?班[级級别]?(名称)?\d?$|^(current)?class(es)?(taught)?\d?$/,
    ],
    [
      "heads",
      /^(是否|是否为|是否担任|担任|兼任)?班主任(班级|所在班级?|姓名)?$|^(is)?(head|homeroom|form)(teacher|tutor)?(ofclass|class)?$/,
    ],
    [
      "most",
      /^(最多|最大|至多)(任教|可教|带)?(教学)?班级?数?$|^(教学)?班级?数?上限$|^(max|maximum|most)(sections|classes)$/,
    ],
    ["tiers", /^(可教|任教)?(层次|层级|分层)$|^(tier|level)s?$/],
    ["grade", /^(任教|所在|所属|现任)?(年级|年級|级部)组?$|^(grade|year|yeargroup)s?$/],
  ],
  hints: [
    [
      "unrelated",
      /课时|节数|电话|手机|邮箱|身份证|性别|年龄|教龄|出生|学历|学位|职称|院校|毕业|专业|民族|籍贯|面貌|地址|联系人|家长|配偶|序号|备注|说明|副班|年级[组主]|人数|教室|类型|类别|lessons|hours|periods|phone|mail|gender|remark|note|room$/,
    ],
    // A count of the present classes is neither a class nor a limit.
    ["unrelated", /班级(数|个数|总数)|numberofclass|class(es)?count|noofclass/],
    ["id", /工号|编号|^(id|no|number|code)$/],
    ["heads", /班主任|职务|兼职|岗位|head|homeroom|tutor|role|position/],
    ["most", /最多|上限|最大|班数|工作量|课量|^(max|most)|load|limit|^sections$/],
    ["tiers", /层|等级|tier|level/],
    ["grade", /年级|学段|grade/],
    ["subject", /科目|学科|课程|教研组|备课组$|科组|subject|course|department/],
    ["classes", /班|class|teaches|teaching/],
    ["name", /姓名|名字|教师|老师|name|teacher/],
  ],
};

/** What a staff list is read against. */
export interface Lexicon {
  readonly dutyIn: DutyReader;
  readonly classes: OwnClasses;
}

/** A subject that is taught, planned or not. */
export function isSubject({ dutyIn }: Lexicon, cell: string): boolean {
  return dutyIn(cell) !== undefined && !dutyIn(cell)!.heading && !meansNothing(cell) && !isNotTeaching(cell);
}

/** A real name, which 周课时 and 任课教师 are not, though they begin with a surname. */
export function isPerson(lexicon: Lexicon, cell: string): boolean {
  const isHeading = [...rolesIn(STAFF, cell)].some(([role, rank]) => role === "unrelated" || rank < FIRST_HINT);
  return isPersonName(cell) && !isHeading && !isSubject(lexicon, cell);
}

export function staffKind(lexicon: Lexicon, named: readonly string[]): TableKind {
  const isNamed = namedBy(named);
  const countIn = (cells: readonly string[], test: typeof isSubject): number =>
    cells.filter((cell) => cell && test(lexicon, cell)).length;
  return {
    vocabulary: STAFF,
    entryRoles: ["name"],
    alsoHeadings({ cells }) {
      const [subjects, classes] = [countIn(cells, isSubject), cells.filter(isClassLabel).length];
      return (cell) =>
        isNamed(cell) ||
        (subjects > 2 && isSubject(lexicon, cell)) ||
        (subjects === 0 && classes > 1 && isClassLabel(cell));
    },
    isEntry: ({ cells }) => countIn(cells, isSubject) > 0 && countIn(cells, isPerson) >= countIn(cells, isSubject),
    mayBeEntry: ({ cells }) => countIn(cells, isSubject) > 0,
    readTitle(text, isAmongEntries) {
      const subject = text.replace(/(任课|一览|情况|安排)*表?[:：]?$/, "");
      if (isSubject(lexicon, subject) && !isPersonName(text)) return { subject };
      const [label, grade] = [classInTitle(text), gradeInTitle(text)];
      const isTitle = !isAmongEntries || isGrade(text) || /(表|名单|安排)$/.test(text);
      if (!isTitle || (!label && !grade)) return null;
      return { ...(label && { class: label }), ...(grade && { grade }) };
    },
  };
}
