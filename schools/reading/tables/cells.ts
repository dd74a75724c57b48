// The plain kinds of value that a cell can hold.

/** Without case, width or spaces. */
export const narrow = (cell: string): string =>
  cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\ufe0f\s]/g, "");

/** NaN if the cell is no whole number. */
export function wholeNumber(cell: string): number {
  const match = /^(\d{1,3}(?:,\d{3})+|\d+|\d(?:\.\d+)?e\+\d+)(?:[.,]0{1,2})?\s*人?$/i.exec(cell.normalize("NFKC"));
  const count = match ? Number(match[1].replaceAll(",", "")) : NaN;
  return Number.isInteger(count) ? count : NaN;
}

export function isNumber(cell: string): boolean {
  return /^[-+]?\d[\d.,]*(%|人|节|课时)?$/.test(narrow(cell));
}

/** A cell that is filled only to say that there is nothing. */
export function meansNothing(cell: string): boolean {
  return /^(|无|暂无|空|待定|none|n\/?a|null|tb[ad]|[-–—/\\]+)$/.test(narrow(cell));
}

/** Undefined if the cell is neither. */
export function yesOrNo(cell: string): boolean | undefined {
  const mark = narrow(cell);
  if (/^(是|对|可以?|能|有|[√✓✔☑✅●○★*v]|y|yes|true|1([.,]0+)?)$/u.test(mark)) return true;
  return /^(否|不是?|不可以?|不能|[x×✗✘□☐]|n|no|false|0([.,]0+)?)$/.test(mark) ? false : undefined;
}

export function isDitto(cell: string): boolean {
  return /^(〃|″|"|”|''|↑|同上|同前|同左|ditto|do\.|same( as above)?)$/i.test(cell);
}

/**
 * With each ditto mark resolved, and each blank too if the column is written as a merged cell leaves it: every value once,
 * beside the first row of its run. `mayBeOnce` is asked only then, so that a blank among repeated values stays blank.
 */
export function fillDown(cells: readonly string[], mayBeOnce: (stated: readonly string[]) => boolean): string[] {
  const isOnce =
    cells[0] !== "" &&
    cells.includes("") &&
    cells.every((cell, i) => cell === "" || cell !== cells[i + 1]) &&
    mayBeOnce(cells.filter(Boolean));
  let last = "";
  return cells.map((cell) => (isDitto(cell) || (isOnce && cell === "") ? last : (last = cell)));
}

/** A telephone number or a mail address, with any word that announces it. */
const CONTACT =
  /[(（]?(?:(?:联系)?(?:电话|手机)号?码?|tel\.?|phone)?[:： ]{0,2}(?:(?<![\da-z])(?:\+?86[- ]?)?(?:1[3-9]\d(?:[- ]?\d{4}){2}|0\d{2,3}[- ]\d{7,8})(?!\d)|(?<![\w.-])[\w.-]{1,64}@[\w.-]{1,64}\.[a-z]{2,})[)）]?/gi;

export function withoutContacts(cell: string): string {
  return cell.length > 1000 ? cell : cell.replace(CONTACT, "").trim();
}
