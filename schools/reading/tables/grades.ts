// Grades (年级) as schools write them: 高二, 高2年级, 2025级, Grade 11.

const SENIOR = ["高一", "高二", "高三"];
const MENTION =
  /([高初])中?(?:([一二三](?:[、,/和][一二三](?!班))*)|([123])(?=年级|\(|$|\p{Script=Han})(?!班))(?:年级|年段|级部?|部)?|高?(?:20)?(\d\d)([级届])|(?:grade|year|\bg(?= ?1[012]\b)) ?(\d{1,2})\b|(初中|小学)部?/giu;

/** Each in one spelling. */
export function gradesIn(text: string): string[] {
  const grades = [...text.slice(0, 200).normalize("NFKC").matchAll(MENTION)].flatMap(
    ([, stage, numerals, digit, year, cohort, western, school]) => {
      if (stage) return (numerals?.match(/[一二三]/g) ?? ["一二三"[Number(digit) - 1]]).map((one) => stage + one);
      return year ? `20${year}${cohort}` : (school ?? SENIOR[Number(western) - 10] ?? `Grade ${western}`);
    },
  );
  return [...new Set(grades)];
}

export function withoutGrades(text: string): string {
  return text.normalize("NFKC").replace(MENTION, " ");
}

/** Of a cell that is known to hold grades, where a bare 2, 二 or 11 is 高二. None if it stands for every grade. */
export function readGrades(cell: string): string[] {
  const stated = gradesIn(cell);
  if (stated.length > 0 || /^(|全.*|各年级|跨年级|不限|高中部?|all|any|[-–—/]+)$/i.test(cell)) return stated;
  return cell
    .normalize("NFKC")
    .split(/[、,;/\s]+/)
    .map((part) => {
      const bare = part.replace(/年级$|\.0+$/, "");
      const at = ["1 一 10 十", "2 二 11 十一", "3 三 12 十二"].findIndex((all) => all.split(" ").includes(bare));
      return SENIOR[at] ?? (/^20\d\d$/.test(bare) ? `${bare}级` : part);
    });
}

/** Whether the cell names grades and nothing else. */
export function isGrade(cell: string): boolean {
  return gradesIn(cell).length > 0 && !/[\p{L}\p{N}]/u.test(withoutGrades(cell).replace(/年级|组/g, ""));
}

/** The one grade that a title speaks of. */
export function gradeInTitle(text: string): string | undefined {
  const grades = gradesIn(text);
  return grades.length === 1 ? grades[0] : undefined;
}
