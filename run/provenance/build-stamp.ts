// Whether a checkout's build is that of its source. File times cannot tell, since git and editors move them freely.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../../support/digest.js";
import { statOf } from "../../support/files.js";
import { compiled } from "../../support/package.js";
import { Fingerprint } from "./fingerprint.js";

/** In the build. It holds the digest of what was compiled. */
export const STAMP_FILE = "sources.digest";

export function sourceDigest(root: string): string {
  const { include }: { include: string[] } = JSON.parse(readFileSync(join(root, "tsconfig.json"), "utf8"));
  const sources = include.flatMap((entry) =>
    entry.endsWith(".ts")
      ? entry
      : readdirSync(join(root, entry), { recursive: true, encoding: "utf8" })
          .filter((file) => /\.(ts|wat)$/.test(file))
          .map((file) => join(entry, file)),
  );
  const files = ["tsconfig.json", "package-lock.json", join("scripts", "bundle.js"), ...sources.sort()];
  return digest(files, new Fingerprint(files.map((file) => join(root, file))).digest);
}

export function isBuildFresh(root: string): boolean {
  const stamp = compiled(root, STAMP_FILE);
  return statOf(stamp) !== null && readFileSync(stamp, "utf8") === sourceDigest(root);
}
