// Sex and total score, by which new classes are balanced. They never enter an instance.
import { quote } from "../../instances/support/errors.js";
import { type Column, locateColumn } from "./contents.js";
import { plainHeading } from "./headings.js";
import type { Voice } from "./voice.js";

export const TRAIT_NAMES = ["sex", "score"] as const;
export type TraitName = (typeof TRAIT_NAMES)[number];

/** Of one student, where known. `sex` is 1 for a boy and 0 for a girl, so that its sum counts boys. */
export type Traits = Partial<Record<TraitName, number>>;
export type TraitColumns = Partial<Record<TraitName, Column>>;

export interface TraitChoice {
  /** Those that must be there or, with `any`, whichever are. Without it, none is read. */
  readonly balance?: readonly TraitName[] | "any";
  readonly sexColumn?: string;
  readonly scoreColumn?: string;
}

const plain = (cell: string): string => cell.normalize("NFKC").replace(/\s/g, "").toLowerCase();

const TRAITS = {
  sex: {
    chinese: "性别",
    heading: /^(学生|student)?(性[别別]|sex|gender)(代?码)?$|^男女$/,
    // 1 and 2 are the codes of GB/T 2261.1.
    read: (cell: string) =>
      /^(男[生性]?|m(ale)?|boy|1)$/.test(plain(cell))
        ? 1
        : /^(女[生性]?|f(emale)?|girl|2)$/.test(plain(cell))
          ? 0
          : undefined,
  },
  score: {
    chinese: "总分",
    heading:
      /^(入学|中考|期[中末]|分班|摸底|月考|原始|赋分)?(考试)?([总總](分|成[绩績])|成[绩績]|分数)$|^(total|overall)?(score|marks?)$|^total$/,
    read: (cell: string) =>
      /^\d{1,5}([.,]\d+)?分?$/.test(plain(cell)) ? parseFloat(plain(cell).replace(",", ".")) : undefined,
  },
};

/** A column counts if its heading and its contents agree. `spare` are those that nothing else has taken. */
export function findTraits(
  all: readonly Column[],
  spare: readonly Column[],
  given: TraitChoice,
  voice: Voice,
): TraitColumns {
  const { balance = [] } = given;
  return Object.fromEntries(
    (balance === "any" ? TRAIT_NAMES : balance).flatMap((trait) => {
      const { chinese, heading, read } = TRAITS[trait];
      const [flag, named] = [`${trait}-column`, given[`${trait}Column`]];
      const headed = named
        ? [locateColumn(all, named, flag, voice)]
        : spare.filter((one) => heading.test(plainHeading(one.heading)));
      const fitting = headed.filter((column) => column.share((cell) => read(cell) !== undefined) > 0.8);
      if (fitting.length === 1) return [[trait, fitting[0]]];
      const titles = voice.list((fitting.length > 0 ? fitting : headed).map(({ title }) => title));
      const doubt: [string, string] =
        fitting.length > 1
          ? [
              `${titles} could each be the ${trait}; choose one with --${flag}`,
              `${titles} 都可能是${chinese}；请用 --${flag} 指定一列`,
            ]
          : headed.length > 0
            ? [
                `${titles} does not hold each student's ${trait}; --${flag} names another column`,
                `${titles} 列的内容不是${chinese}；可用 --${flag} 另行指定`,
              ]
            : [`no column holds the ${trait}; name it with --${flag}`, `没有${chinese}列；请用 --${flag} 指定`];
      if (named || balance !== "any") throw voice.refusal(...doubt);
      if (headed.length > 0)
        voice.note(`New classes are not balanced by ${trait}: ${doubt[0]}.`, `新班级不按${chinese}均衡：${doubt[1]}。`);
      return [];
    }),
  );
}

export function traitsIn(cells: readonly string[], columns: TraitColumns): Traits {
  return Object.fromEntries(
    TRAIT_NAMES.flatMap((trait) => {
      const value = TRAITS[trait].read(cells[columns[trait]?.index ?? -1] ?? "");
      return value === undefined ? [] : [[trait, value]];
    }),
  );
}

export function noteUnknown(students: readonly Traits[], columns: TraitColumns, voice: Voice): void {
  for (const trait of TRAIT_NAMES) {
    const [count, heading] = [students.filter((one) => one[trait] === undefined).length, columns[trait]?.heading];
    if (heading !== undefined && count > 0)
      voice.note(
        `${count} of the students have no ${trait} under ${quote(heading)}, and do not count in its balance.`,
        `${count} 名学生的 ${quote(heading)} 为空或无法识别，不计入均衡。`,
      );
  }
}
