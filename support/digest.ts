import { createHash } from "node:crypto";

/** A short name for some content: the first 80 bits of its SHA-256. */
export function digest(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 20);
}
