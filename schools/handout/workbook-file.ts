// Worksheets as a file, with what the writer lacks: print settings, and hints for whoever fills a sheet in.
import type { Blob } from "node:buffer";
import type { Stream } from "node:stream";
import writeXlsxFile, { type Feature, type Sheet } from "write-excel-file/node";
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings,
  sanitizeAttributeValue,
  sanitizeTextContent,
} from "write-excel-file/utility";

type Content = Stream | Buffer | Blob;

export type Worksheet = Sheet<Content> & {
  /** Rows at the top that print on every page. */
  readonly repeatedRows?: number;
  /** In percent. Without it, the sheet prints one page wide. */
  readonly printScale?: number;
  /** The numbers of the rows after which a page ends. */
  readonly pageEnds?: readonly number[];
  /** Our own words, for the foot of each printed page. */
  readonly footer?: string;
  /** By column of a sheet to be filled in, what is shown when a cell is chosen. Such columns take all as text. */
  readonly hints?: readonly string[];
};

const A4 = 9;
const LAST_ROW = 1_048_575;

function inserted(xml: string, file: "xl/workbook.xml" | "xl/worksheets/sheet{id}.xml", markups: string[]): string {
  const root = file === "xl/workbook.xml" ? "workbook" : "worksheet";
  const order = getOrderOfSiblings(file, root)!;
  return markups.reduce((own, markup) => insertElementMarkupAccordingToOrderOfSiblings(own, markup, order, root), xml);
}

function completeSheet(xml: string, { orientation, printScale, pageEnds = [], footer, hints = [] }: Worksheet): string {
  const breaks = pageEnds.map((row) => `<brk id="${row}" max="16383" man="1"/>`);
  const prompts = hints.map(
    (hint, c) =>
      `<dataValidation allowBlank="1" showInputMessage="1" prompt="${sanitizeAttributeValue(hint)}" sqref="${getCellAddress(0, c)}:${getCellAddress(LAST_ROW, c)}"/>`,
  );
  let bare = xml.replace(/<page(Setup|Margins)\b[^>]*\/>/g, "");
  // Otherwise the id 007 would become 7, and the classes 1-2 a date. The last style is the blank text cell's.
  if (hints.length > 0) bare = bare.replaceAll("<col ", `<col style="${[...xml.matchAll(/ s="(\d+)"/g)].at(-1)![1]}" `);
  return inserted(bare, "xl/worksheets/sheet{id}.xml", [
    ...(printScale ? [] : ['<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>']),
    ...(hints.length > 0 ? [`<dataValidations count="${hints.length}">${prompts.join("")}</dataValidations>`] : []),
    '<pageMargins left="0.4" right="0.4" top="0.4" bottom="0.4" header="0.2" footer="0.2"/>',
    `<pageSetup paperSize="${A4}" ${printScale ? `scale="${printScale}"` : 'fitToWidth="1" fitToHeight="0"'} orientation="${orientation ?? "portrait"}"/>`,
    ...(footer
      ? [`<headerFooter><oddFooter>&amp;R&amp;8 ${sanitizeTextContent(footer)}</oddFooter></headerFooter>`]
      : []),
    ...(breaks.length > 0
      ? [`<rowBreaks count="${breaks.length}" manualBreakCount="${breaks.length}">${breaks.join("")}</rowBreaks>`]
      : []),
  ]);
}

function withPrintTitles(xml: string, sheets: readonly Worksheet[]): string {
  const names = sheets.flatMap(({ sheet, repeatedRows }, i) =>
    repeatedRows
      ? `<definedName name="_xlnm.Print_Titles" localSheetId="${i}">${sanitizeTextContent(`'${sheet!.replaceAll("'", "''")}'`)}!$1:$${repeatedRows}</definedName>`
      : [],
  );
  const bare = xml.replace(/<definedNames\s*\/>/, "");
  return names.length > 0 ? inserted(bare, "xl/workbook.xml", [`<definedNames>${names.join("")}</definedNames>`]) : xml;
}

export function workbookOf(sheets: Worksheet[]): Promise<Buffer> {
  const completion: Feature<Content> = {
    files: {
      transform: {
        "xl/workbook.xml": { transform: (xml) => withPrintTitles(xml, sheets) },
        "xl/worksheets/sheet{id}.xml": {
          transform: (xml, _, { sheetIndex }) => completeSheet(xml, sheets[sheetIndex]),
        },
      },
    },
  };
  return writeXlsxFile(sheets, { fontFamily: "Calibri", fontSize: 11, features: [completion] }).toBuffer();
}
