// From what a staff list says of each person, in however many places, to its teachers.
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import type { Teacher } from "../../formats/staff.js";
import type { Mention, OwnClasses } from "../tables/class-lists.js";
import { halfNamed } from "../tables/subject-names.js";
import type { Voice } from "../tables/voice.js";
import { STAFF_FIELDS } from "./fields.js";
import { withNamesUnified } from "./namesakes.js";
import type { Entry } from "./statements.js";

interface Person {
  readonly name: string;
  readonly entries: readonly Entry[];
}

/** Those of the planned subjects. Namesakes are told apart by their ids. */
export function teachersOf(entries: readonly Entry[], classes: OwnClasses, voice: Voice): Teacher[] {
  const people = [...groupBy(withNamesUnified(entries, voice), ({ name }) => name)].flatMap(
    ([name, namesakes]): Person[] => {
      const ids = new Set(namesakes.flatMap(({ id }) => id || []));
      if (ids.size <= 1) return [{ name, entries: namesakes }];
      return [...groupBy(namesakes, ({ id }) => id)].map(([id, own]) => ({ name: `${name} (${id})`, entries: own }));
    },
  );
  const unknown = new Set<string>();
  const labelsOf = (mentions: readonly Mention[]): string[] => [
    ...new Set(
      mentions.flatMap(
        (mention) => classes.find(mention) ?? (unknown.add(quote((mention.grade ?? "") + mention.label)), []),
      ),
    ),
  ];
  const heads = headsOf(people, labelsOf, voice);

  const idle: string[] = [];
  const teachers = people.flatMap((person): Teacher[] => {
    const { name } = person;
    const own = person.entries.filter(({ subject }) => subject !== undefined);
    if (own.length === 0) return (idle.push(`${name} (${quote(person.entries[0].written)})`), []);
    const stated = <K extends "subject" | "most">(field: K): Entry[K] => {
      const given = own.filter((entry) => entry[field] !== undefined);
      const other = given.find((entry) => entry[field] !== given[0][field]);
      if (other)
        voice.fault(
          other.place,
          `${quote(name)} has another ${STAFF_FIELDS[field][0]} on ${voice.place(given[0].place)}; if they are two people, tell them apart by name or id`,
          `${quote(name)} 在${voice.place(given[0].place)}的${STAFF_FIELDS[field][1]}不同；若是两个人，请用姓名或工号区分`,
        );
      return given[0]?.[field];
    };
    // Rows that differ in a class or a tier are plainly one teacher's. Like rows may be namesakes'.
    if (own.length > 1 && own.every((entry) => entry.classes.length + entry.tiers.length === 0))
      voice.note(
        `The ${own.length} entries of ${quote(name)} are taken for one teacher.`,
        `${quote(name)} 的 ${own.length} 条记录视为同一位教师。`,
      );
    const teaches = labelsOf(own.flatMap((entry) => entry.classes));
    const [round, otherRound] = new Set(own.map((entry) => entry.round ?? "both"));
    return [
      {
        name,
        subject: stated("subject")!,
        ...(own.every(({ tiers }) => tiers.length > 0) && { tiers: [...new Set(own.flatMap(({ tiers }) => tiers))] }),
        mostSections: stated("most"),
        heads: heads.get(person),
        ...(teaches.length > 0 && { teaches }),
        ...(round !== "both" && otherRound === undefined && { round }),
      },
    ];
  });
  if (idle.length > 0)
    voice.note(
      `These teach nothing that is planned, and are left out: ${voice.list(idle)}.`,
      `以下人员的学科不在排课范围内，已略去：${voice.list(idle)}。`,
    );
  if (unknown.size > 0)
    voice.note(
      `These classes are not in the roster, and are left out of the teachers' present ones: ${voice.list([...unknown])}.`,
      `以下班级不在学生名单中，不计入教师的现任教班级：${voice.list([...unknown])}。`,
    );
  noteHalves(entries, voice);
  return withRounds(teachers, voice);
}

/** Those who are listed for 学考 alone take no electives, unless their subject would have nobody. */
function withRounds(teachers: readonly Teacher[], voice: Voice): Teacher[] {
  const settled = teachers.map(({ round, ...teacher }): Teacher => {
    const isSplit = teachers.some(
      (other) => other.subject === teacher.subject && (other.round === "others") !== (round === "others"),
    );
    if (!round || !isSplit) return teacher;
    return { ...teacher, round, ...(round === "others" && { mostSections: teacher.mostSections ?? 0 }) };
  });
  const names = voice.list(settled.flatMap(({ name, round }) => (round === "others" ? name : [])));
  if (names)
    voice.note(
      `These are listed for 学考 alone, and get no electives: ${names}.`,
      `以下教师只列在学考之下，不安排选考：${names}。`,
    );
  return settled;
}

function noteHalves(entries: readonly Entry[], voice: Voice): void {
  const halves = groupBy(
    entries.filter(({ subject, written }) => subject === "technology" && halfNamed(written)),
    ({ written }) => halfNamed(written)!,
  );
  const names = [...halves].map(([half, own]) => `${half} (${voice.list([...new Set(own.map(({ name }) => name))])})`);
  if (halves.size > 1)
    voice.note(
      `技术 has teachers of ${names.join(" and of ")}. A section gets only one of them, who must share its lessons with a teacher of the other half.`,
      `技术由${names.join(" 和")} 的教师分担。每个教学班只排其中一位，需与另一部分的教师分上这些课时。`,
    );
}

function headsOf(
  people: readonly Person[],
  labelsOf: (mentions: readonly Mention[]) => string[],
  voice: Voice,
): Map<Person, string> {
  const [heads, headed, unsure] = [new Map<Person, string>(), new Map<string, Person>(), [] as string[]];
  // Who holds 班会 counts only for a class whose head teacher is not stated.
  for (const isImplied of [false, true])
    for (const person of people) {
      const own = person.entries.filter((entry) => entry.heads && entry.isHeadImplied === isImplied);
      if (own.length === 0 || heads.has(person)) continue;
      const mentions = own.flatMap((entry) => entry.heads!);
      const [label, other] = labelsOf(mentions);
      const rival = headed.get(label);
      if (other !== undefined || mentions.length === 0) unsure.push(person.name);
      else if (rival && !isImplied)
        voice.fault(
          own[0].place,
          `${quote(label)} is headed by ${quote(rival.name)} already`,
          `${quote(label)} 的班主任已是 ${quote(rival.name)}`,
        );
      else if (label !== undefined && !rival) {
        heads.set(person, label);
        headed.set(label, person);
      }
    }
  if (unsure.length > 0)
    voice.note(
      `The list does not say which one class these head, so they count as heading none: ${voice.list(unsure)}.`,
      `表中没有写明以下教师是哪一个班的班主任，故不按班主任安排：${voice.list(unsure)}。`,
    );
  return heads;
}
