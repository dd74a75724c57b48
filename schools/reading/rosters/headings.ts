// The headings and the layout of a roster.
import { classInTitle } from "../tables/class-labels.js";
import type { Column } from "../tables/column.js";
import { gradeInTitle, isGrade } from "../tables/grades.js";
import { namedBy, rolesIn, type Vocabulary } from "../tables/headings.js";
import { isPersonName } from "../tables/person-names.js";
import { isCombination, subjectCount, subjectMentioned, subjectsMentioned } from "../tables/subject-names.js";
import { LEAST_MARK_COLUMNS, type TableKind } from "../tables/table.js";

export type Role =
  ("id" | "name" | "class" | "grade" | "school" | "sex" | "score") | ("count" | "combination" | "part" | "tier");
export type RosterColumn = Column<Role>;

const PATTERNS: readonly (readonly [Role, RegExp])[] = [
  ["id", /^(学生|校内)?[学學][号號]$|^(student|pupil|stu)?id$|^(student|pupil)(no|number|code)$|^sid$|^学生(id|编号)$/],
  ["id", /^(全国|省)?学籍(号|号码|辅号)$/],
  ["id", /^(考号|考生号|准考证号?|考籍号|报名号|(exam|candidate)(id|no|number))$/],
  ["name", /^(学生|考生|學生)?(姓名|名字)$|^(student|pupil|full)?name$/],
  ["name", /^(学生|student|pupil)$/],
  ["class", /^(新|现|调整后|分班后)(行政)?班级?$|^newclass$/],
  ["class", /^行政班级?(名称)?$|^(admin(istrative)?class|homeroom|homeclass)$/],
  [
    "class",
    /^(所在|所属|当前|学生)?(班[级級]?|班别|班号|班次)(名称|号|序号|编号|代码)?$|^(class(name|id|no|number)?|form)$/,
  ],
  ["grade", /^(所在)?(年级|年級|级部|届别|入学年份)(名称)?$|^(grade|year|yeargroup)$/],
  [
    "school",
    /^(所在|所属|就读)?(学校|學校|校区|分校|学部|考点)(名称|简称|代码|编号)?$|^(school|campus|site)(name|code|id)?$/,
  ],
  ["sex", /^(学生|student)?(性[别別]|sex|gender)(代?码)?$|^男女$/],
  [
    "score",
    /^(入学|中考|期[中末]|分班|摸底|月考|原始|赋分)?(考试)?([总總](分|成[绩績])|成[绩績]|分数)$|^(total|overall)?(score|marks?)$/,
  ],
  ["score", /^total$/],
  ["tier", /^(选科|科目|学科)?[1-3一二三]?(层次|层级|分层|层|等级|tier|level)[1-3一二三]?$/],
  [
    "count",
    /^(学生|选科|选考|选择)?(人[数數]|数量)$|^学生数$|^((head|student)?count|students|n|(number|no)ofstudents)$/,
  ],
  [
    "part",
    /^(首选|再选|次选|主选)(科目|学科|组合)?[1-3一二三]?$|^(选科|选考|选课|选修|科目|学科){1,2}[1-3一二三]$|^第[1-3一二三]门?(选科|选考|科目|科){0,2}$/,
  ],
  [
    "part",
    /^(subject|choice|elective|option)[1-3]$|^(first|second|third|primary|secondary)(subject|choice|elective)s?[12]?$/,
  ],
  [
    "combination",
    /^(学生|高考|所选|已选|最终)?([选選]科|[选選]考|选课|选修|科目|学科|[组組]合){1,3}(名称|结果|情况|类型)?$|^(考生类型|科类|6选3|7选3|312)$/,
  ],
  ["combination", /^(chosen|selected|elective|subject)?(subjects?|combinations?|combo|choices?|electives?|selection)$/],
];

/** A column's contents must bear these out. */
const HINTS: Vocabulary<Role>["hints"] = [
  // As a pivot table heads its figures, whichever column it counted.
  ["count", /^(计数|計數|求和)|^(count|sum)of/],
  [
    "unrelated",
    /班主任|班长|教学班|教师|老师|家长|父|母|监护|性别|年龄|电话|手机|身份证|时间|日期|排名|名次|成绩|分数|总分|比例|占比|宿舍|考场|座位|座号|序号|住宿|走读|民族|籍贯|毕业|生源|原学?校|初中|状态|备注|teacher|parent|sex|gender|^age$|phone|time|date|rank|score|percent|seat|remark|comment/,
  ],
  ["count", /人数|人次|数量|合计|总计|总数|小计|total|count$|numberof/],
  ["id", /学号|学籍|考号|student(id|no|number)/],
  ["name", /姓名|name/],
  ["class", /^(?!原|旧|old|former|previous).*(班|class)/],
  ["class", /班|class/],
  ["id", /^(编号|学生|student|pupil|no|number)$/],
  ["combination", /选科|选考|科目|组合|subject|elective|choice/],
];
export const ROSTER: Vocabulary<Role> = { patterns: PATTERNS, hints: HINTS };
export const rolesOf = (heading: string): Map<string, number> => rolesIn(ROSTER, heading);

/** `named` are the columns that the user names. */
export function rosterKind(named: readonly (string | undefined)[]): TableKind {
  const isNamed = namedBy(named);
  return {
    vocabulary: ROSTER,
    entryRoles: ["id", "name", "count"],
    alsoHeadings({ cells }) {
      const hasMarks = new Set(cells.flatMap((cell) => subjectMentioned(cell) ?? [])).size >= LEAST_MARK_COLUMNS;
      return (cell) => isNamed(cell) || (hasMarks && subjectMentioned(cell) !== undefined);
    },
    // A row that holds a whole combination is a student's, whatever else stands in it.
    isEntry: ({ cells }) => cells.some(isCombination),
    mayBeEntry: ({ cells }) => cells.some((cell) => subjectCount(cell) > 0),
    readTitle(text, isAmongEntries) {
      const [label, grade] = [classInTitle(text), gradeInTitle(text)];
      if (subjectCount(text) > 0 || (!label && (!grade || (isAmongEntries && !isGrade(text))))) return null;
      return { ...(label && { class: label }), ...(grade && { grade }) };
    },
  };
}

/** For lists that stand under a combination, as a title or as their sheet's name, and have no column for it. */
export function groupedKind(kind: TableKind): TableKind {
  const isLabel = (cell: string): boolean => cell === "" || combinationIn(cell) !== undefined || /[:：]$/.test(cell);
  return {
    ...kind,
    isEntry: (row) => kind.isEntry(row) && !row.cells.every(isLabel),
    mayBeEntry: ({ cells }) => cells.some(isPersonName),
    readTitle(text, isAmongEntries) {
      const [subject, label] = [combinationIn(text), classInTitle(text)];
      return subject ? { subject, ...(label && { class: label }) } : kind.readTitle(text, isAmongEntries);
    },
  };
}

function combinationIn(title: string): string | undefined {
  const subjects = subjectsMentioned(title);
  return isCombination(title) ? title : subjects.length === 3 ? subjects.join("+") : undefined;
}
