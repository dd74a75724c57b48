// Sex and total score, by which new classes are balanced. They never enter an instance.
import { quote } from "../../../support/errors.js";
import { narrow } from "../tables/cells.js";
import { type Field, fitBy, type Found, type Reading } from "../tables/fields.js";
import type { Voice } from "../tables/voice.js";
import type { Role } from "./headings.js";

export const TRAIT_NAMES = ["sex", "score"] as const;
export type TraitName = (typeof TRAIT_NAMES)[number];

/** Of one student, where known. `sex` is 1 for a boy and 0 for a girl, so that its sum counts boys. */
export type Traits = Partial<Record<TraitName, number>>;
export type TraitColumns = Found<Role, TraitName>;

export interface TraitChoice {
  /** Those that must be there or, with `any`, whichever are. Without it, none is read. */
  readonly balance?: readonly TraitName[] | "any";
  readonly sexColumn?: string;
  readonly scoreColumn?: string;
}

const TRAITS = {
  sex: {
    chinese: "性别",
    // 1 and 2 are the codes of GB/T 2261.1.
    read: (cell: string) =>
      /^(男[生性]?|m(ale)?|boy|1)$/.test(narrow(cell))
        ? 1
        : /^(女[生性]?|f(emale)?|girl|2)$/.test(narrow(cell))
          ? 0
          : undefined,
  },
  score: {
    chinese: "总分",
    read: (cell: string) =>
      /^\d{1,5}([.,]\d+)?分?$/.test(narrow(cell)) ? parseFloat(narrow(cell).replace(",", ".")) : undefined,
  },
};

/** Unless the user insists on a trait, a doubt about its column costs only the balance. */
export function findTraits(reading: Reading<Role>, given: TraitChoice, voice: Voice): TraitColumns {
  const { balance = [] } = given;
  const found = (balance === "any" ? TRAIT_NAMES : balance).map((trait): TraitColumns => {
    const { chinese, read } = TRAITS[trait];
    const [flag, named] = [`--${trait}-column`, given[`${trait}Column`]];
    const isInsisted = named !== undefined || balance !== "any";
    const field: Field<Role> = {
      name: [trait, chinese],
      flag,
      fit: (column) => fitBy(column.share((cell) => read(cell) !== undefined) > 0.8, false),
      needsHeading: true,
      isDispensable: !isInsisted,
      mayStayOpen: !isInsisted,
    };
    const column = reading.match({ [trait]: field }, { [trait]: named })[trait];
    if (isInsisted && named !== "none" && (!column || field.fit(column) === "denies"))
      throw column
        ? voice.refusal(
            `${column.title} does not hold each student's ${trait}; ${flag} names another column`,
            `${column.title} 列的内容不是${chinese}；可用 ${flag} 另行指定`,
          )
        : voice.refusal(`no column holds the ${trait}; name it with ${flag}`, `没有${chinese}列；请用 ${flag} 指定`);
    return column ? { [trait]: column } : {};
  });
  return Object.assign({}, ...found) as TraitColumns;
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
