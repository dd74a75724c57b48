// People's names: whether a cell holds one, and where one ends and the next begins.
import { isNumber, meansNothing, yesOrNo } from "./cells.js";
import { isClassLabel } from "./class-labels.js";

/** The commoner ones, which is enough to tell a column of names from a column of other short words. */
const SURNAMES =
  "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林罗高郑梁谢宋唐许邓韩冯曹彭曾肖田董潘袁蔡蒋余于杜叶程魏苏吕丁任卢姚沈钟姜崔谭陆范汪廖石金韦贾夏付方邹熊白孟秦邱侯江" +
  "尹薛闫雷龙黎史陶贺毛段郝顾龚邵万覃武钱戴严莫孔向常汤赖萧傅阎乔施洪牛康易文葛俞章鲁柳尤华褚卫戚喻柏窦苗岳齐伍庄聂殷温季颜倪庞邢兰安樊翟欧司诸梅申祝焦包" +
  "張劉陳楊黃趙吳孫馬羅鄭謝許鄧韓馮葉蘇呂盧";
const DOUBLE_SURNAME = /^(欧阳|司马|诸葛|上官|东方|皇甫|尉迟|公孙|慕容|司徒|夏侯|令狐|端木|长孙|宇文)/;
const HAN = /^[\p{Script=Han}·•]+$/u;
const SEPARATOR = /[、,;/\\|+&\n\r]+(?![^()]*\))| and /;
/** No list of names is this long; it keeps a pasted essay from costing time. */
const LONGEST_CELL = 1000;

/** Whether the cell could name somebody. Made-up names such as 甲 or T1 can. */
export function mayBeName(cell: string): boolean {
  const isMark = cell.length > 1 ? yesOrNo(cell) !== undefined : /[是否有]/.test(cell);
  return (
    /\p{L}|^=/u.test(cell) &&
    !/\p{Script=Han}(等\d|[:：])/u.test(cell) &&
    !isNumber(cell) &&
    !isMark &&
    !meansNothing(cell) &&
    !isClassLabel(cell)
  );
}

/** Whether it looks like a real name, or like several. */
export function isPersonName(cell: string): boolean {
  const first = namesIn(cell)[0]?.replace(/\s*(\(.*|\d+|\*)$/, "") ?? "";
  if (!HAN.test(first)) return /^(\p{Lu}[\p{Ll}'-]*\.?,? )+\p{Lu}[\p{L}'-]+$/u.test(first) && !isClassLabel(first);
  if (/[班组级层室楼校中]$|^高[一二三]/.test(first) && (first.length > 3 || /[班组级室]$|^高/.test(first)))
    return false;
  return /[·•]/.test(first) || DOUBLE_SURNAME.test(first) || (/^.{2,4}$/u.test(first) && SURNAMES.includes(first[0]));
}

/** Each with whatever follows it in brackets. 钱 荞, padded to the width of three characters, is 钱荞. */
export function namesIn(cell: string): string[] {
  // Text that no list of names would hold stays as it is.
  if (cell.length > LONGEST_CELL || /[<>="{}[\]_%$#@^`]/.test(cell)) return [cell];
  return cell
    .replace(/[！-～]/g, (mark) => mark.normalize("NFKC"))
    .replace(/(?<=\p{Script=Han})\s+(?=\p{Script=Han})/gu, " ")
    .replace(/\s+(?=\()/g, "")
    .replace(/\)\s*(?=\p{Script=Han})/gu, "),")
    .split(SEPARATOR)
    .flatMap((part) => splitAtSpaces(part.trim()))
    .filter(Boolean);
}

/** A space parts two Chinese names, unless one side of it is too short to be a name. */
function splitAtSpaces(text: string): string[] {
  const words = text.split(/\s+(?![^()]*\))/);
  const stem = (word: string): string => word.replace(/\(.*/, "");
  if (!HAN.test(stem(words[0]))) return [words.join(" ")];
  const names: string[] = [];
  words.forEach((word, i) => {
    const last = names.at(-1);
    if (last === undefined) names.push(word);
    else if (!HAN.test(stem(word))) names[names.length - 1] += `(${word})`;
    else if (
      last.length === 1 ||
      DOUBLE_SURNAME.exec(last)?.[0] === last ||
      word === "老师" ||
      (stem(word).length === 1 && i === words.length - 1)
    )
      names[names.length - 1] += word;
    else names.push(word);
  });
  return names;
}
