// What a room may teach, as a list of rooms says it: in so many words, or by the kind of room.
import { meansNothing, narrow } from "../tables/cells.js";
import { readSubjects, subjectMentioned } from "../tables/subject-names.js";

const ONLY = /仅限?|只能?[上用]?|专用|可以?[上排]?|限|用于|课程?|实验|\b(only|may|can|teach|for)\b/gi;
const NOT = /不(可以?|能|得|宜)?[上排]?|禁止[上排]?|除了?|以?外|\b(not?|never|cannot|except|but)\b/gi;
const ANY = /^(全部|所有|任意|不限|均可|都可以?|各科|通用|无限制|any|all)(科目|学科|subjects?)?$/;
const SCIENCES = ["physics", "chemistry", "biology"];

export const isRestriction = (cell: string): boolean =>
  /^(仅|只|不[可能得上排]|禁|除|only\b|not?\b|except\b)|(专用| only)$/i.test(cell);

/**
 * The subjects that a cell such as 化学、生物 or 除化学外 leaves a room. Undefined if it says nothing, and null if we cannot
 * read it.
 * @param isNegative its heading asks what the room may not teach.
 */
export function subjectsLeft(
  cell: string,
  isNegative: boolean,
  subjects: readonly string[],
): readonly string[] | null | undefined {
  if (meansNothing(cell)) return undefined;
  if (ANY.test(narrow(cell))) return isNegative && !/不限|无限制/.test(cell) ? [] : subjects;
  // 除化学外均不可上 says no twice.
  const isNegated = (cell.match(NOT) ?? []).filter((word) => !word.endsWith("外")).length === 1;
  const own = cell.split(/[,，、;；+/\s]+/).filter((word) => subjects.includes(word));
  const words = own
    .reduce((text, word) => text.replace(word, " "), cell)
    .replace(NOT, " ")
    .replace(ONLY, " ")
    .replace(/均|都|其[他余]|\b(all|any)\b/gi, " ")
    .replace(/信息(?!技术)|计算机|\b(it|computing)\b/gi, "技术");
  const { subjects: named, unknown } = readSubjects(words);
  if (unknown !== null) return null;
  const listed = [...own, ...named];
  return subjects.filter((id) => listed.includes(id) !== (isNegative || isNegated));
}

/** Undefined for a room that teaches anything, or of which the text says nothing. */
export function subjectsOfKind(text: string, subjects: readonly string[]): readonly string[] | undefined {
  const among = (ids: readonly string[]): string[] => subjects.filter((id) => ids.includes(id));
  if (/机房|计算机|微机|电脑|信息|技术[^楼]*室|computer|\bi?ct\b|\bit (room|lab)/i.test(text))
    return among(["technology"]);
  if (/实验室|专用教?室|\blab(oratory)?\b|^实验$/i.test(text)) {
    const [subject, several] = [subjectMentioned(text), readSubjects(text.replace(/实验室.*|\blab.*/i, ""))];
    if (subject ?? several.subjects.length > 0) return among(subject ? [subject] : several.subjects);
    return /专用/.test(text) ? undefined : among(SCIENCES);
  }
  const isOfNoUse =
    /音乐|美术|舞蹈|画室|琴房|体育|操场|办公|食堂|宿舍|仓库|库房|医务|卫生|准备室|仪器室|music|\bart\b|gym|office|store/i;
  return isOfNoUse.test(text) ? [] : undefined;
}

export function isOrdinaryKind(text: string): boolean {
  return /教室|普通|常规|标准|一般|行政|走班|机动|备用|空[余闲]|公共|多媒体|多功能|阶梯|报告厅|录播|班|class|ordinary|regular|normal|standard|general|home|admin|extra|spare|lecture/i.test(
    text,
  );
}

/** A type that says "laboratory" leaves it to the name to say which; one that says "ordinary" overrules the name. */
export function subjectsByKind(type: string, name: string, subjects: readonly string[]): readonly string[] | undefined {
  const [byType, byName] = [subjectsOfKind(type, subjects), subjectsOfKind(name, subjects)];
  if (byType) return byName?.length && byName.every((id) => byType.includes(id)) ? byName : byType;
  return isOrdinaryKind(type) && !/专用|功能/.test(type) ? undefined : byName;
}

/** Words for a room that cannot be had. */
export const CLOSED =
  /[停禁]用|[暂停][停止]使用|维修|检修|待修|(?<![新已精])装修|改造中|施工|不可用$|不能使?用$|不排课|占用|关闭|封闭|危房|拆除|报废|\b(closed|unavailable|out of (use|order)|under repair)\b/i;

/** 会议室 or 心语室, and not 301室 or 走班教室. */
export const isOtherPlace = (name: string): boolean =>
  /(\p{Script=Han}[室馆厅房堂]|中心|\b(hall|library))\s*[\d一二三四五六A-Z]{0,3}$/u.test(name) &&
  !isOrdinaryKind(name) &&
  !/课室/.test(name);
