// What the subject of a staff list says: 高二物理, 物理A/B, 语文组, 班会.
import { STANDARD_SUBJECT_IDS } from "../../../instances/problem/subjects.js";
import type { Round } from "../../formats/staff.js";
import { meansNothing, narrow } from "../tables/cells.js";
import { gradesIn, withoutGrades } from "../tables/grades.js";
import { readSubjects, subjectCount, subjectMentioned, subjectSpelled } from "../tables/subject-names.js";
import { cellTiers } from "../tables/tier-names.js";

export interface Duty {
  /** Those that are planned. None for music, or for the library. */
  readonly subjects: readonly string[];
  readonly tiers: readonly string[];
  readonly grades: readonly string[];
  /** 班主任 states it. 班会, which head teachers hold, only implies it. */
  readonly heading?: "stated" | "implied";
}

/** Undefined for a text that we cannot place, which may well be a planned subject mistyped. */
export type DutyReader = (text: string) => Duty | undefined;

/** Words around a subject that leave it the same subject. */
const QUALIFIER =
  /高级?中学?部?|任[课教]|授课|专任|外教|教师|老师|(教研|备课|学?科)?组长?|学?科$|学科|[选学]考|[选必]修|等级考?|合格考?|走班|课程?$|姓名|名单|兼|\b(teachers?|department|dept|senior|high school|elective)\b/gi;
const UNPLANNED =
  /音乐|美术|艺术|书法|舞蹈|心理|劳动|劳技|[日俄德法韩]语|西班牙|小语种|信息|计算机|微机|通用|校本|社团|自习|自修|早读|晚读|研学|阅读|生涯|研究性|实践|活动|健康|安全|国防|科学|^[音美]$|music|\barts?\b|drama|psycho|japanese|french|german|spanish|russian|comput|\bi?ct\b|\bit\b|study|club/i;
const NOT_TEACHING =
  /行政|后勤|教务|总务|德育|图书|校医|干事|管理|宿管|财务|保安|门卫|职员|教辅|实验员|副班主任|年级(组长|主任)|^副?校长$|admin|librar|nurse|clerk|technician|secretary|counsel/i;

/** Words for a teacher who takes no lessons. */
export const AWAY =
  /[产病婚事休长]假|支教|援[疆藏]|借调|调[出离走]|[离辞停]职|退休(?!返聘)|停薪|挂职|脱产|不在岗|不(再)?[任带代上]课|\b(on leave|(maternity|sick) leave|retired|resigned|seconded|sabbatical)\b/i;

/** The electives or 学考, where a text speaks of just one. */
export function roundIn(text: string): Round["id"] | undefined {
  const [isElective, isOther] = [
    /选考|等级([考性)）]|$)|选择性考|^选$|\belective\b/i.test(text),
    /学考|合格([考性)）]|$)|学业水平$|^学$/.test(text),
  ];
  return isElective === isOther ? undefined : isElective ? "electives" : "others";
}

/** A post that no teacher holds. A 副班主任 or a 年级组长 teaches too. */
export const isOfficeWork = (text: string): boolean => NOT_TEACHING.test(text) && !/主任|组长|校长/.test(text);
export const isNotTeaching = (text: string): boolean => NOT_TEACHING.test(text);

/**
 * @param planned the ids of the school's electives and compulsory subjects.
 * @param ignored subjects whose teachers the user wants left out.
 */
export function dutyReader(planned: readonly string[], ignored: readonly string[] = []): DutyReader {
  const [known, skipped] = [new Map(planned.map((id) => [narrow(id), id])), new Set(ignored.map(narrow))];
  /** The ids that one word stands for: none for a subject that we never plan. */
  const idsOf = (word: string): readonly string[] | undefined => {
    const id =
      known.get(narrow(word)) ??
      subjectSpelled(/^(道德?与?法治?|思想品德)$/.test(word) ? "政治" : word.replace("生物科学", "生物"));
    if (id) return [id];
    if (/^\p{Script=Han}+$/u.test(word) && subjectCount(word) > 1) return readSubjects(word).subjects;
    const isNearPlanned = subjectMentioned(word) || /语文|数学|英语|体育/.test(word);
    return skipped.has(narrow(word)) || (UNPLANNED.test(word) && !isNearPlanned) ? [] : undefined;
  };
  const read: DutyReader = (text) => {
    const none = { subjects: [], tiers: [], grades: gradesIn(text) };
    if (known.has(narrow(text))) return { ...none, subjects: [known.get(narrow(text))!] };
    if (skipped.has(narrow(text)) || meansNothing(text) || isNotTeaching(text)) return none;
    // 物理老师2 is a person.
    if (/(教师|老师|teacher) ?(\d+|[a-z甲乙丙丁])$/i.test(text) && !/teachers$/i.test(text)) return undefined;
    const bare = withoutGrades(text).trim();
    if (
      /^正?班主任(姓名|老师)?$|^(head|homeroom|form|class) ?(teacher|tutor)?$/i.test(bare) &&
      !/^(class|form)$/i.test(bare)
    )
      return { ...none, heading: "stated" };
    if (/^(主题)?班[会队]课?$|^class meeting$/i.test(bare)) return { ...none, heading: "implied" };

    const rest = bare
      .replace(/(?<=^|\s)(\p{Script=Han})\s+(?=\p{Script=Han}(\s|$))/gu, "$1")
      .replace(/外语\P{L}*(?=[日俄德法韩]语)/u, "")
      .replace(QUALIFIER, " ")
      .trim();
    const words = idsOf(rest)
      ? [rest]
      : rest
          .replace(/(political|general|physical) +(?=[a-z]{4})/gi, "$1")
          .split(
            /[^\p{L}\p{N}]+|(?<=\p{Script=Han})(?=[a-z\d])|(?<=[a-f])(?=\p{Script=Han}{2})(?!层)|(?<=[a-z]{3})(?=\d)/iu,
          )
          .filter((word) => word && !/^(\d{1,2}(节|课时)?|i{1,3}|and|和|班主任|班会)$/i.test(word));
    const tiers = words.flatMap((word) => cellTiers(word) ?? []);
    const ids = words.filter((word) => !cellTiers(word)).map(idsOf);
    if (ids.length === 0 || ids.includes(undefined)) return undefined;
    const subjects = [...new Set(ids.flat() as string[])].filter((id) => planned.includes(id));
    const isTiered = STANDARD_SUBJECT_IDS.some((id) => subjects.includes(id));
    return { ...none, subjects, tiers: isTiered ? tiers : [] };
  };
  const readings = new Map<string, Duty | undefined>();
  return (text) => {
    if (!readings.has(text)) readings.set(text, text === "" || text.length > 100 ? undefined : read(text));
    return readings.get(text);
  };
}
