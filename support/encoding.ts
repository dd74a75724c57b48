import { inputError, quote } from "./errors.js";

export type UnicodeEncoding = "utf-8" | "utf-16le" | "utf-16be";

/** The Unicode encoding that a file marks, or shows by where its zero bytes fall; UTF-8 otherwise. */
export function unicodeEncodingOf(bytes: Uint8Array): UnicodeEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  bytes.subarray(0, 4096).forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  // Every digit, separator and line end has one in UTF-16, so a stray zero or two means nothing.
  if (Math.abs(zeros[0] - zeros[1]) <= Math.min(bytes.length, 4096) / 50) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** The text without its byte-order mark, or null when the bytes are neither UTF-8 nor UTF-16. */
export function decodeUnicode(bytes: Uint8Array): string | null {
  return decodeAs(bytes, unicodeEncodingOf(bytes));
}

/** Null if the bytes cannot be GB18030. Almost any can, so the caller must judge the text. */
export function decodeChinese(bytes: Uint8Array): string | null {
  return unicodeEncodingOf(bytes) === "utf-8" ? decodeAs(bytes, "gb18030") : null;
}

/** Unicode, or else the given encoding or GB18030 in a file that people type; a refusal otherwise. */
export function requireText(
  bytes: Uint8Array,
  source: string,
  { typed = false, encoding }: { typed?: boolean; encoding?: string } = {},
): string {
  const text =
    decodeUnicode(bytes) ?? (encoding ? decodeAs(bytes, encoding) : null) ?? (typed ? decodeChinese(bytes) : null);
  if (text !== null) return text;
  throw inputError(
    `${source}: the text is neither UTF-8 nor UTF-16${typed ? " nor GB18030" : ""}; save it as UTF-8`,
    `${source}: 无法识别文本的编码；请另存为 UTF-8`,
  );
}

export function decodeAs(bytes: Uint8Array, encoding: string): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError)
      throw inputError(
        `--encoding: unknown encoding ${quote(encoding)}`,
        `--encoding：没有 ${quote(encoding)} 这种编码`,
      );
    return null;
  }
}
