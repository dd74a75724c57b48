// Which code ran, and on what.
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { arch, availableParallelism, cpus, platform } from "node:os";
import { dirname, join } from "node:path";
import { z } from "zod";
import { loadHighs } from "../../models/backends/highs.js";
import { digest } from "../../support/digest.js";
import { compiled, PACKAGE_ROOT, VERSION } from "../../support/package.js";
import { isBuildFresh } from "./build-stamp.js";
import { Fingerprint } from "./fingerprint.js";
import { git, isDirty } from "./git.js";

export const provenanceSchema = z.object({
  zouban: z.string(),
  /** Null outside a checkout of zouban itself. */
  commit: z.string().nullable(),
  dirty: z.boolean().nullable(),
  /** A digest of the compiled code and of the versions below. Runs are reused only under the same one. */
  code: z.string(),
  node: z.string(),
  highsPackage: z.string(),
  highsCore: z.string(),
  cpu: z.string(),
  cores: z.number(),
  platform: z.string(),
});
export type Provenance = z.infer<typeof provenanceSchema>;

/** zouban's compiled code, which every new worker loads afresh. */
export function ownCode(): Fingerprint {
  return new Fingerprint(compiledFiles().map((file) => compiled(PACKAGE_ROOT, file)));
}

export async function currentProvenance(code: Fingerprint): Promise<Provenance> {
  const versions = {
    node: process.version,
    highsPackage: versionOf("highs"),
    highsCore: (await loadHighs()).version.string,
  };
  const commit = isCheckout() ? git(PACKAGE_ROOT, "rev-parse", "HEAD") : null;
  return {
    zouban: VERSION,
    commit,
    dirty: commit === null ? null : isDirty(PACKAGE_ROOT) || isBuildStale(),
    code: digest(code.digest, versions, versionOf("javascript-lp-solver"), versionOf("seedrandom")),
    ...versions,
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: availableParallelism(),
    platform: `${platform()} ${arch()}`,
  };
}

/** Whether a checkout's source has changed since it was compiled, so that the running code is not the commit's. */
export function isBuildStale(): boolean {
  return isCheckout() && !isBuildFresh(PACKAGE_ROOT);
}

export function describeMachine({ cpu, cores, platform, node }: Provenance): string {
  return `${cpu}, ${cores} cores, ${platform}, Node ${node}`;
}

/** An installed copy may lie inside the user's repository, whose commits say nothing about zouban. */
function isCheckout(): boolean {
  const top = git(PACKAGE_ROOT, "rev-parse", "--show-toplevel");
  return top !== null && realpathSync(top) === realpathSync(PACKAGE_ROOT);
}

function compiledFiles(): string[] {
  return readdirSync(compiled(PACKAGE_ROOT), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".js"))
    .sort();
}

/** Not every package exports its package.json, so this climbs from the entry point. */
function versionOf(name: string): string {
  let folder = dirname(createRequire(import.meta.url).resolve(name));
  while (!existsSync(join(folder, "package.json"))) folder = dirname(folder);
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).version;
}
