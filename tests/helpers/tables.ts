import { utils, write as writeWorkbook } from "@e965/xlsx";
import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../support/errors.js";

export function workbook(
  sheets: Record<string, unknown[][]>,
  adjust = (sheet) => sheet,
  bookType: "xlsx" | "xls" | "xlml" = "xlsx",
): Buffer {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, adjust(utils.aoa_to_sheet(rows)), name);
  return writeWorkbook(book, { type: "buffer", bookType });
}

/** The inverse of the platform's own decoder, over the two-byte range. */
export function gb18030(text: string): Buffer {
  const decoder = new TextDecoder("gb18030");
  const codes = new Map<string, number[]>();
  for (let lead = 0xb0; lead < 0xf8; lead++)
    for (let trail = 0xa1; trail < 0xff; trail++) codes.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
  return Buffer.from([...text].flatMap((letter) => codes.get(letter) ?? letter.charCodeAt(0)));
}

/** Cells are parted by commas; a bar stands for a comma within one. */
export const gridOf = (text: string) =>
  text.split("\n").map((line) => line.split(",").map((cell) => cell.replaceAll("|", ",")));

export const merging =
  (...ranges: string[]) =>
  (sheet) => ({ ...sheet, "!merges": ranges.map(utils.decode_range) });

/** Every random grid of these words is read or clearly refused, and both happen. */
export async function expectListsOrRefusals(words: string[], read: (text: string) => Promise<unknown>) {
  const grids = fc.array(fc.array(fc.constantFrom(...words), { maxLength: 5 }), { maxLength: 5 });
  const outcomes = new Set();
  const property = fc.asyncProperty(grids, async (rows) => {
    const outcome = await read(rows.join("\n")).catch((error) => expect(error).toBeInstanceOf(InputError) && null);
    outcomes.add(Array.isArray(outcome));
  });
  await fc.assert(property, { seed: 5, numRuns: 300 * Number(process.env.ZOUBAN_FUZZ ?? 1) });
  expect(outcomes.size).toBe(2);
}
