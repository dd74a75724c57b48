// What a column's heading says about its content.
import { isClassLabel } from "./class-labels.js";
import type { Row } from "./sheet.js";
import { isCombination, subjectMentioned } from "./subject-names.js";

export type Role = "id" | "name" | "class" | "grade" | "count" | "combination" | "part" | "tier" | "unrelated";

/** The headings of one kind of table. */
export interface Vocabulary<R extends string> {
  /** Within a role, earlier patterns are preferred when a file has several such columns. */
  readonly patterns: readonly (readonly [R, RegExp])[];
  /** Headings that only suggest a role. Only the first that matches counts. */
  readonly hints: readonly (readonly [R, RegExp])[];
}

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
const HINTS: readonly (readonly [Role, RegExp])[] = [
  [
    "unrelated",
    /班主任|班长|教学班|教师|老师|家长|父|母|监护|性别|年龄|电话|手机|身份证|时间|日期|排名|名次|成绩|分数|总分|比例|占比|宿舍|考场|座位|座号|序号|teacher|parent|sex|gender|^age$|phone|time|date|rank|score|percent|seat/,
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
/** Ranks from here on are hints. */
export const FIRST_HINT = PATTERNS.length;
/** A student's row names three subjects, so more than that must be headings. */
export const LEAST_MARK_COLUMNS = 4;

/** Without case, width, spaces, punctuation a remark in brackets, or the wording of a form's question. */
export function plainHeading(heading: string): string {
  return heading
    .slice(0, 100)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^q?\d+[.、)]\s*(?=\D)/, "")
    .replace(/^(请(填写|输入|选择|问))?([你您]的|(what is )?your )?/, "")
    .replace(/(?<=.)[([【](?![1-3一二三][)\]】])[^)\]】]*[)\]】]/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The rank of each role that the heading could have: lower is likelier. */
export function rolesIn<R extends string>({ patterns, hints }: Vocabulary<R>, heading: string): Map<R, number> {
  const plain = plainHeading(heading);
  const roles = new Map<R, number>();
  patterns.forEach(([role, pattern], rank) => !roles.has(role) && pattern.test(plain) && roles.set(role, rank));
  const hint = isClassLabel(heading) || plain.length > 30 ? -1 : hints.findIndex(([, pattern]) => pattern.test(plain));
  if (hint >= 0 && (roles.size === 0 || /^(学生|student|pupil)$/.test(plain)))
    roles.set(hints[hint][0], patterns.length + hint);
  return roles;
}

export const rolesOf = (heading: string): Map<Role, number> => rolesIn(ROSTER, heading);

/** How much a row looks like headings: its cells that we can name, or that the user did. A hint counts for half. */
export function headingScore({ cells }: Row, named: readonly string[]): number {
  // A row that holds a whole combination is a student's, whatever else stands in it.
  if (cells.some(isCombination)) return 0;
  const wanted = named.map(plainHeading).filter((name) => !/^\d*$/.test(name));
  const hasMarks = new Set(cells.flatMap((cell) => subjectMentioned(cell) ?? [])).size >= LEAST_MARK_COLUMNS;
  const isTitle = cells.filter(Boolean).length === 1;
  const scoreOf = (cell: string): number => {
    const rank = Math.min(...rolesOf(cell).values());
    if (rank < FIRST_HINT || wanted.includes(plainHeading(cell)) || (hasMarks && subjectMentioned(cell))) return 1;
    return rank < Infinity && !isTitle && !/[:：]./.test(cell) ? 0.5 : 0;
  };
  return [...new Set(cells)].reduce((total, cell) => total + scoreOf(cell), 0);
}
