// What a column's heading says about its content.
import { subjectNamed } from "./subject-names.js";

export type Role = "id" | "name" | "class" | "count" | "combination" | "part" | "mark";

/** Within a role, earlier patterns are preferred when a file has several such columns. */
const PATTERNS: readonly (readonly [Role, RegExp])[] = [
  ["id", /^(学生|校内)?[学學][号號]$|^(student|pupil|stu)?id$|^(student|pupil)(no|number|code)$|^sid$|^学生(id|编号)$/],
  ["id", /^(全国|省)?学籍(号|号码|辅号)$/],
  ["id", /^(考号|考生号|准考证号?|考籍号|报名号|(exam|candidate)(id|no|number))$/],
  ["id", /^(编号|学生|student|pupil)$/],
  ["name", /^(学生|考生|學生)?(姓名|名字)$|^(student|pupil|full)?name$/],
  ["name", /^(学生|student|pupil)$/],
  ["class", /^行政班级?(名称)?$|^(admin(istrative)?class|homeroom|homeclass)$/],
  ["class", /^(所在|所属|现|当前|学生)?(班[级級]?|班别|班号|班次)(名称|号)?$|^(class(name|id|no|number)?|form)$/],
  ["class", /^原(行政)?班级?$/],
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

/** Without case, width, spaces, punctuation or a remark in brackets. */
export function plainHeading(heading: string): string {
  return heading
    .slice(0, 100)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(?<=.)[([【](?![1-3一二三][)\]】])[^)\]】]*[)\]】]/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The rank of each role that the heading could have: lower is likelier. */
export function rolesOf(heading: string): Map<Role, number> {
  const plain = plainHeading(heading);
  const roles = new Map<Role, number>();
  PATTERNS.forEach(([role, pattern], rank) => !roles.has(role) && pattern.test(plain) && roles.set(role, rank));
  if (roles.size === 0 && subjectNamed(heading)) roles.set("mark", 0);
  return roles;
}
