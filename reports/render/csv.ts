import { stringify } from "csv-stringify/sync";
import { entryOf } from "../../support/arrays.js";

export type CsvRecord = Readonly<Record<string, string | number | boolean | null>>;

/** The byte-order mark makes Excel read Chinese correctly. Text that a spreadsheet would run gets a leading quote. */
export function toCsv(records: readonly CsvRecord[]): string {
  const columns = [...new Set(records.flatMap(Object.keys))];
  // As lists, since the library would take a dot in a column's name for a path.
  return stringify([columns, ...records.map((record) => columns.map((column) => entryOf(record, column)))], {
    bom: true,
    cast: { boolean: String, string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text) },
  });
}
