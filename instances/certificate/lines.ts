// Reads gzipped lines piece by piece, so that no file, however it unpacks, takes more than a line's memory.
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { attempt } from "../../support/errors.js";
import { fileError, statOf } from "../../support/files.js";

export const CERTIFICATE_LIMITS = {
  fileBytes: 2 ** 28,
  unpackedBytes: 2 ** 30,
  lineBytes: 2 ** 20,
  lines: 4_000_000,
} as const;

/** Why a file proves nothing. */
export class Refusal extends Error {}

/** A pipe is not looked into, since that would use up its start. */
export function isGzipped(path: string): boolean {
  const file = statOf(path)?.isFile() ? attempt(() => openSync(path, "r")) : null;
  if (file === null) return false;
  const start = Buffer.alloc(2);
  readSync(file, start);
  closeSync(file);
  return start.readUInt16BE() === 0x1f8b;
}

export async function* linesIn(path: string): AsyncGenerator<string[]> {
  const { fileBytes, unpackedBytes, lineBytes, lines: mostLines } = CERTIFICATE_LIMITS;
  if ((statOf(path)?.size ?? 0) > fileBytes)
    throw new Refusal(`it is larger than the limit of ${fileBytes / 2 ** 20} MiB`);
  let [rest, bytes, count] = ["", 0, 0];
  try {
    const file = createReadStream(path, { fd: openSync(path, "r") });
    // The loop hears of any error, through the last stream.
    for await (const piece of pipeline(file, createGunzip({ chunkSize: 2 ** 16 }), () => {})) {
      const lines = (rest + piece.toString("latin1")).split("\n");
      if (lines[0].length > lineBytes)
        throw new Refusal(`line ${count + 1} is longer than the limit of ${lineBytes / 2 ** 20} MiB`);
      rest = lines.pop()!;
      if ((count += lines.length) > mostLines) throw new Refusal(`it has more lines than the limit of ${mostLines}`);
      if ((bytes += piece.length) > unpackedBytes)
        throw new Refusal(`it unpacks to more than the limit of ${unpackedBytes / 2 ** 30} GiB`);
      yield lines;
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if ((error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw new Refusal("it is not a whole gzip file");
    throw fileError("read it", path, error);
  }
  if (rest !== "") yield [rest];
}
