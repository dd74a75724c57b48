import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { digest } from "../../support/digest.js";
import { fileError, statOf } from "../../support/files.js";

/** A solver's data may be larger than a buffer can be. */
const PIECE = Buffer.allocUnsafe(2 ** 20);

/** The content of some files at one moment, and a cheap way to ask whether they still have it. */
export class Fingerprint {
  /** Of the contents alone, so that moving a solver's folder changes nothing. */
  readonly digest: string;
  private readonly seen: { readonly file: string; stamp: string; readonly content: string }[];

  constructor(readonly files: readonly string[]) {
    this.seen = files.map((file) => ({ file, stamp: stampOf(file), content: contentOf(file) }));
    this.digest = digest(this.seen.map(({ content }) => content));
  }

  changedFile(): string | null {
    for (const entry of this.seen) {
      const stamp = stampOf(entry.file);
      if (stamp === entry.stamp) continue;
      if (stamp === "" || contentOf(entry.file) !== entry.content) return entry.file;
      entry.stamp = stamp;
    }
    return null;
  }
}

function stampOf(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : "";
}

function contentOf(file: string): string {
  try {
    const [hash, handle] = [createHash("sha256"), openSync(file, "r")];
    for (let read; (read = readSync(handle, PIECE)) > 0;) hash.update(PIECE.subarray(0, read));
    closeSync(handle);
    return hash.digest("hex");
  } catch (error) {
    throw fileError("read it", file, error);
  }
}
