import { stringify } from "csv-stringify/sync";

export type CsvRecord = Readonly<Record<string, string | number | boolean | null>>;

/** The byte-order mark makes Excel read Chinese correctly. Text that a spreadsheet would run gets a leading quote. */
export function toCsv(records: readonly CsvRecord[]): string {
  return stringify([...records], {
    header: true,
    bom: true,
    cast: { boolean: String, string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text) },
  });
}
