// Whatever its layout, a staff list comes down to statements: these people teach this, to these classes.
import { quote } from "../../../support/errors.js";
import type { Round } from "../../formats/staff.js";
import { isNumber, meansNothing, wholeNumber } from "../tables/cells.js";
import type { Mention } from "../tables/class-lists.js";
import { readGrades } from "../tables/grades.js";
import { goneVerdict } from "../tables/leftovers.js";
import { mayBeName, namesIn } from "../tables/person-names.js";
import type { Place } from "../tables/sheet.js";
import { cellTiers } from "../tables/tier-names.js";
import type { Voice } from "../tables/voice.js";
import { AWAY, roundIn } from "./duties.js";
import type { Lexicon } from "./headings.js";

/** As the cells have it. */
export interface Statement {
  readonly place: Place;
  readonly names: string;
  readonly subject: string;
  readonly classes?: string;
  /** A class, or true for one of their `classes`. */
  readonly heads?: string | boolean;
  readonly grade?: string;
  /** The grade in a title, which counts where the row states none. */
  readonly titledGrade?: string;
  readonly id?: string;
  readonly tiers?: string;
  readonly most?: string;
  /** As the rest of its row says. */
  readonly round?: Round["id"];
  /** In a table of classes by subjects, a figure after a name is weekly lessons. */
  readonly hasHours?: boolean;
  /** As in "Smith, John". */
  readonly isOneName?: boolean;
}

/** A statement about one person, read. */
export interface Entry {
  readonly place: Place;
  readonly name: string;
  readonly id: string;
  /** Undefined for one that is not planned. */
  readonly subject?: string;
  readonly written: string;
  readonly tiers: readonly string[];
  readonly most?: number;
  /** Where it is about the electives alone, or 学考 alone. */
  readonly round?: Round["id"];
  readonly classes: readonly Mention[];
  /** They head one of these, of which there may be several or none. */
  readonly heads?: readonly Mention[];
  readonly isHeadImplied: boolean;
  readonly grades: readonly string[];
  /** Kept until the entry proves to be of the school's own grade. */
  readonly faults: readonly string[];
}

/** What stands in a table of classes by subjects where no one teacher does. */
const NOBODY = /^(走班|分层|自习|选修|不开设?|未开设?|未定|待[聘招排]|空缺|缺|vacant)$/i;
const POST = /^(兼|代|代课|[外返]聘|实习|新|.*组长|.*主任|副班|.*\d(节|课时)|\d{7,})$/;
/** As in 王芳→李强 or 王芳(李强代课). */
const SUCCESSOR =
  /(→|->|=>)\s*\p{L}|\((由?\p{Script=Han}{2,3}(?<!临时|长期|暂时)[代替顶]课?|[改换]为?\p{Script=Han}{2,3})\)/u;
/** Words that follow a name without brackets, and are no second name. */
const UNBRACKETED = new RegExp(
  String.raw`(?<=\p{Script=Han}{2})(?:[\s\-–—_·:：]*([选学]考|代课|[外返]聘|实习|${AWAY.source})|[\s\-–—_·]+([选学]))(?=$|[\s、,，/;；])`,
  "giu",
);

export const isNobody = (cell: string): boolean => meansNothing(cell) || NOBODY.test(cell);

export function entriesOf(statement: Statement, lexicon: Lexicon, voice: Voice): Entry[] {
  const { say } = voice;
  const { place, subject: written, id = "", tiers: tierCell = "", most: mostCell = "" } = statement;
  const faults: string[] = [];
  const fault = (english: string, chinese: string): [] => (faults.push(say(english, chinese)), []);
  const mentionsIn = (cell = ""): Mention[] =>
    lexicon.classes.mentionsIn(cell) ??
    fault(
      `${quote(cell)} is not a list of classes such as 1、2 or 1-3班; --staff-columns classes=none leaves them unread`,
      `${quote(cell)} 不是“1、2”或“1-3班”之类的班级；若不需要，可加 --staff-columns classes=none`,
    );

  const duty = lexicon.dutyIn(written);
  if (!written) fault("no subject; write one, or none if they teach nothing", "没有学科；请填写，不任课的写“无”");
  else if (!duty)
    fault(
      `unknown subject ${quote(written)}; correct it, or leave its teachers out with --ignore-subjects`,
      `无法识别的学科 ${quote(written)}；请改正，或用 --ignore-subjects 略去这门学科的教师`,
    );
  else if (duty.subjects.length > 1)
    fault(
      `${quote(written)} is more than one subject; a teacher has one`,
      `${quote(written)} 不止一门学科；每位教师只能有一门`,
    );
  const tiers = /^(|全部|不限|均可|any|all|[-–—/])$/i.test(tierCell)
    ? []
    : (cellTiers(tierCell) ??
      fault(
        `${quote(tierCell)} is not a list of tiers such as A or A,B`,
        `${quote(tierCell)} 不是 A 或 A,B 之类的层次`,
      ));
  const most = /^(|不限|[-–—/])$/.test(mostCell) ? undefined : wholeNumber(mostCell.replace(/个?班$|个$/, ""));
  if (Number.isNaN(most))
    fault(`the most sections ${quote(mostCell)} is not a whole number`, `最多班数 ${quote(mostCell)} 不是整数`);
  const listed = mentionsIn(statement.classes);
  const headed = typeof statement.heads === "string" ? mentionsIn(statement.heads) : [];
  if (headed.length > 1)
    fault(
      `${quote(statement.heads)} does not say which one class they head`,
      `${quote(statement.heads)} 没有指明是哪一个班的班主任`,
    );
  const names = statement.names
    .replace(/(?<=\p{Script=Han})\s*[【[〔]([^\]】〕]{1,20})[\]】〕]/gu, "($1)")
    .replace(UNBRACKETED, (_, word?: string, letter?: string) => `(${word ?? letter})`);
  const people = (statement.isOneName ? [names] : namesIn(names)).filter((one, i) => {
    if (isNobody(one) || (i > 0 && isNumber(one))) return false;
    const verdict = goneVerdict(/\((.*)\)/.exec(one)?.[1] ?? "", say("the remark after a name", "姓名后的括号"), AWAY);
    if (!verdict && SUCCESSOR.test(one))
      fault(
        `${quote(one)} may be two teachers; name only the one who teaches`,
        `${quote(one)} 可能是两位教师；请只写实际任课的一位`,
      );
    return !verdict || !voice.verdicts.give(verdict, place, one.replace(/\(.*/, ""));
  });
  if (!statement.names) fault("no name", "没有姓名");

  return (statement.names ? people : [""]).map((text): Entry => {
    const person = personIn(text, statement, lexicon);
    const own = text && !mayBeName(person.name) ? [say(`${quote(text)} is not a name`, `${quote(text)} 不是姓名`)] : [];
    const classes = person.classes ?? listed;
    const stated = [...readGrades(statement.grade ?? ""), ...(duty?.grades ?? [])];
    const grades = [...stated, ...[...classes, ...headed].flatMap(({ grade }) => grade ?? [])];
    const [only, other] = new Set(stated.length > 0 ? stated : [statement.titledGrade]);
    const graded = (mentions: readonly Mention[]): Mention[] =>
      mentions.map(({ grade, label }) => ({ grade: grade ?? (other ? undefined : only), label }));
    const isHead = statement.heads === true || person.isHead || duty?.heading !== undefined;
    return {
      place,
      name: person.name,
      id: people.length > 1 ? "" : id,
      subject: duty?.subjects[0],
      written,
      tiers: [...tiers, ...(duty?.tiers ?? []), ...person.tiers],
      most: Number.isNaN(most) ? undefined : most,
      round: person.round ?? roundIn(written) ?? statement.round ?? roundIn(place.sheet ?? ""),
      classes: graded(classes),
      heads: headed.length > 0 ? graded(headed) : isHead ? graded(classes) : undefined,
      isHeadImplied: duty?.heading === "implied",
      grades: grades.length > 0 ? grades : [statement.titledGrade ?? []].flat(),
      faults: [...faults, ...own],
    };
  });
}

interface Remarks {
  tiers: string[];
  classes?: Mention[];
  round?: Round["id"];
  isHead: boolean;
}

/** A remark in brackets that we cannot place stays in the name, since 王伟(大) and 王伟(小) are two people. */
function personIn(text: string, { hasHours }: Statement, { classes: own }: Lexicon): Remarks & { name: string } {
  const found: Remarks = { tiers: [], isHead: false };
  const name = text.replace(/\(([^()]*)\)/g, (whole, remark: string) => {
    const classes =
      /班|\d[-,、]\d/.test(remark) && /\d/.test(remark) && !remark.includes("主任") && own.mentionsIn(remark);
    if (/^正?班(主任)?$/.test(remark)) found.isHead = true;
    else if (classes) found.classes = classes;
    else if (roundIn(remark)) found.round = roundIn(remark);
    else if (/^[a-f]/i.test(remark) && cellTiers(remark)) found.tiers.push(...cellTiers(remark)!);
    else if (!POST.test(remark) && !AWAY.test(remark) && !(hasHours && /^\d{1,2}$/.test(remark))) return whole;
    return "";
  });
  const bare = name.replace(/^[*★☆▲△]+|[*★☆▲△。]+$/g, "").trim();
  return { ...found, name: bare };
}
