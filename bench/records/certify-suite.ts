// Makes and checks the certificates of a suite. They are kept only on request, since they can always be made again.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Entry, evidenceOf, instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf, suiteFile } from "../../instances/library/library.js";
import { type CertifyResult, certifyTeaching } from "../../run/certify.js";
import { verdictOf } from "../../run/harness/verdict.js";
import { InputError } from "../../support/errors.js";
import { ensureFolder, makeScratch } from "../../support/files.js";
import type { Observer } from "../experiment/run-experiment.js";
import { claimsOf } from "../experiment/series.js";

export interface SuiteCertificate extends Omit<CertifyResult, "version" | "file" | "plan"> {
  readonly name: string;
  /** Where this belies the suite, or falls short of what the suite says has been certified. */
  readonly fault: string | null;
}

/** For an instance. A slow machine must not fail on one that has been certified before. */
const SECONDS = { first: 60, again: 600 };

export async function certifySuite(
  suite: string,
  { out, timeLimit, only }: { out?: string; timeLimit?: number; only?: readonly string[] },
  observer: Observer,
): Promise<SuiteCertificate[]> {
  const all = entriesOf(suite);
  if (all.some(({ problem }) => problem !== "teaching"))
    throw new InputError(
      `${suiteFile(suite)}: certificates are for given classes, and this suite is of the joint problem`,
    );
  const unknown = only?.find((start) => !all.some(({ name }) => name.startsWith(start)));
  if (unknown !== undefined) throw new InputError(`${suiteFile(suite)}: no instance's name begins with "${unknown}"`);
  const entries = all.filter(({ name }) => only?.some((start) => name.startsWith(start)) ?? true);
  if (out) ensureFolder(out);
  const folder = out ?? makeScratch("certificates");
  try {
    const results: SuiteCertificate[] = [];
    for (const entry of entries) {
      const { name, status } = entry;
      observer.progress(results.length, entries.length, name);
      const options = {
        out: join(folder, `${name}.cert.gz`),
        start: planOf(entry) ?? undefined,
        timeLimit: timeLimit ?? (evidenceOf(entry) === "certified" ? SECONDS.again : SECONDS.first),
      };
      const made = await certifyTeaching(instanceOf(entry), options, status === "feasible");
      const { objective, lines, bytes, seconds, checkSeconds } = made;
      const fault = faultOf(entry, made);
      results.push({
        name,
        status: made.status,
        objective,
        bound: made.bound,
        lines,
        bytes,
        seconds,
        checkSeconds,
        fault,
      });
    }
    return results;
  } finally {
    if (!out) rmSync(folder, { recursive: true, force: true });
  }
}

function faultOf(entry: Entry, { status, objective, bound }: CertifyResult): string | null {
  const [contradiction] = verdictOf([
    ...claimsOf(entry),
    { solver: "certify", status, objective, bound },
  ]).contradictions;
  const fallsShort = evidenceOf(entry) === "certified" && status !== entry.status;
  return (
    contradiction ??
    (fallsShort ? `the suite has it as certified, but only ${bound} was reached; try a longer --time-limit` : null)
  );
}
