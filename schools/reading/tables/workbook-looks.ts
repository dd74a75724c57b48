// Hidden rows, and cells that are struck through or coloured. The library that reads the values does not pass these on.
import { CFB, utils, type WorkBook } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import type { Look, Row } from "./sheet.js";

/** By row, from 0. */
export type SheetLooks = Map<number, { looks: (Look | undefined)[]; hiddenBy?: Row["hiddenBy"] }>;

/** By sheet. Null for a format in which we cannot tell. */
export function looksIn(content: Buffer | string, book: WorkBook): SheetLooks[] | null {
  if (typeof content === "string") return null;
  return book.bookType === "xlsx" || book.bookType === "xlsm" ? xlsxLooks(content, book) : xlsLooks(content);
}

const rowOf = (sheet: SheetLooks, row: number): NonNullable<ReturnType<SheetLooks["get"]>> =>
  sheet.get(row) ?? sheet.set(row, { looks: [] }).get(row)!;

/** What the library keeps of styles.xml and workbook.xml, and does not declare. */
interface Parsed {
  readonly Styles?: {
    readonly CellXf?: readonly { fontId?: string | number; fillId?: string | number }[];
    readonly Fonts?: readonly {
      strike?: boolean | number;
      color?: { rgb?: string; theme?: number; tint?: number; index?: number };
    }[];
  };
  readonly Workbook?: { readonly Sheets?: readonly { id?: string }[] };
}

function xlsxLooks(content: Buffer, book: WorkBook): SheetLooks[] {
  const { Styles: { CellXf = [], Fonts = [] } = {}, Workbook } = book as Parsed;
  const styles = CellXf.map(({ fontId = 0, fillId = 0 }): Look | undefined => {
    const { strike, color: { rgb = "000000", index = 8, theme = 1, tint = 0 } = {} } = Fonts[Number(fontId)] ?? {};
    const isColoured =
      !rgb.endsWith("000000") || (index !== 8 && index < 64) || theme !== 1 || tint > 0.2 || Number(fillId) > 0;
    return strike || isColoured
      ? { isStruck: !!strike, colour: isColoured ? [rgb, index, theme, tint, fillId].join() : "" }
      : undefined;
  });
  const parts = unzipSync(content, { filter: ({ name }) => /^xl\/(worksheets\/[^/]+|_rels\/workbook.*)$/i.test(name) });
  const textOf = (name: string): string => (name in parts ? strFromU8(parts[name]) : "");
  const attribute = (tag: string, name: string): string | undefined =>
    tag.split(` ${name}=`)[1]?.slice(1).split(/["']/, 1)[0];
  const links = textOf("xl/_rels/workbook.xml.rels").match(/<Relationship [^<>]*>/g) ?? [];
  return (Workbook?.Sheets ?? []).map(({ id }) => {
    const target = attribute(links.find((link) => attribute(link, "Id") === id) ?? "", "Target") ?? "";
    const [xml, sheet] = [textOf(`xl/${target.replace(/^\/?xl\//, "")}`), new Map() as SheetLooks];
    const hiddenBy = xml.includes("filterColumn") ? "filter" : "hand";
    const kinds = styles.some(Boolean) || xml.includes("strike") ? "row|c|strike" : "row";
    let [row, column] = [-1, -1];
    for (const [tag, kind] of xml.matchAll(new RegExp(`<(?:\\w{1,8}:)?(${kinds})(?: [^<>]*|/)?>`, "g"))) {
      if (kind === "strike") {
        // A text within the cell may carry its own fonts.
        if (!/val=.(0|false)/.test(tag)) rowOf(sheet, row).looks[column] = { isStruck: true };
        continue;
      }
      const at = attribute(tag, "r");
      if (kind === "row") {
        [row, column] = [at ? Number(at) - 1 : row + 1, -1];
        if (/ (hidden=.(1|true)|ht=.0["'])/.test(tag)) rowOf(sheet, row).hiddenBy = hiddenBy;
        continue;
      }
      column = at ? utils.decode_cell(at).c : column + 1;
      const look = styles[Number(attribute(tag, "s") ?? 0)];
      if (look && !tag.endsWith("/>")) rowOf(sheet, row).looks[column] = look;
    }
    return sheet;
  });
}

/** The records of Excel 97 that we need, by their numbers in [MS-XLS]. */
const RECORD = { font: 0x31, format: 0xe0, sheet: 0x85, filtered: 0x9b, row: 0x208, numbers: 0xbd };
const CELL_RECORDS = [0x06, 0xfd, 0x203, 0x204, 0x27e];
/** Black, and the automatic colour. */
const PLAIN_TYPE = [0, 8, 0x7fff];

function xlsLooks(content: Buffer): SheetLooks[] | null {
  const found = content[0] === 0xd0 && CFB.find(CFB.read(content, { type: "buffer" }), "Workbook");
  if (!found) return null;
  const stream = Buffer.from(found.content);
  const [fonts, styles, starts]: [Buffer[], (Look | undefined)[], Map<number, SheetLooks>] = [[], [], new Map()];
  let [sheet, hiddenBy]: [SheetLooks, Row["hiddenBy"]] = [new Map(), "hand"];
  for (let at = 0; at + 4 <= stream.length; at += 4 + stream.readUInt16LE(at + 2)) {
    const [kind, data] = [stream.readUInt16LE(at), stream.subarray(at + 4, at + 4 + stream.readUInt16LE(at + 2))];
    const word = (offset: number, of = data): number => (offset + 2 <= of.length ? of.readUInt16LE(offset) : 0);
    const dress = (column: number, style: number): void => {
      if (styles[style]) rowOf(sheet, word(0)).looks[column] = styles[style];
    };
    if (starts.has(at)) [sheet, hiddenBy] = [starts.get(at)!, "hand"];
    else if (kind === RECORD.sheet) starts.set(word(0) + 2 ** 16 * word(2), new Map());
    else if (kind === RECORD.font) fonts.push(data);
    else if (kind === RECORD.filtered) hiddenBy = "filter";
    else if (kind === RECORD.row && word(12) & 0x20) rowOf(sheet, word(0)).hiddenBy = hiddenBy;
    else if (CELL_RECORDS.includes(kind)) dress(word(2), word(4));
    else if (kind === RECORD.numbers) for (let i = 0; 6 * i + 6 < data.length; i++) dress(word(2) + i, word(4 + 6 * i));
    else if (kind === RECORD.format) {
      // No font has the number 4.
      const font = fonts[word(0) - Number(word(0) > 4)] ?? Buffer.alloc(0);
      const [isStruck, fill] = [(word(2, font) & 8) > 0, word(16) >> 10 > 0 ? word(18) & 0x7f : ""];
      const colour = fill !== "" || !PLAIN_TYPE.includes(word(4, font)) ? `${word(4, font)} ${fill}` : "";
      styles.push(isStruck || colour ? { isStruck, colour } : undefined);
    }
  }
  return [...starts.values()];
}
