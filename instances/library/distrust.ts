// Up to release 0.3.0, a run on SCIP that its time limit stopped was called optimal, whatever its plan. Stored files keep
// those claims, so they are withdrawn as they are read.
import { type Entry, statusOf } from "./entry.js";

export const WHY_WITHDRAWN = "zouban 0.3.0 could call a stopped run of SCIP optimal";

/** `method` is a back end's name or version, or the description of a run. A file that names no release is an old one. */
export function isInDoubt(method: string | null | undefined, release = "0.3.0"): boolean {
  return /^SCIP|backend=scip\b/.test(method ?? "") && /^0\.([0-2]\.\d+|3\.0)$/.test(release);
}

/** The same entry if nothing in it is in doubt. Confirmations name no release, so theirs is that of the suite's file. */
export function withSoundProofs(entry: Entry, suiteRelease?: string): Entry {
  const confirmedBy = entry.confirmedBy.filter((method) => !isInDoubt(method, suiteRelease));
  if (entry.status !== "optimal") return entry;
  if (!isInDoubt(entry.boundBy, /zouban (\S+)$/.exec(entry.boundBy ?? "")?.[1]))
    return confirmedBy.length < entry.confirmedBy.length ? { ...entry, confirmedBy } : entry;
  const [next, ...others] = confirmedBy;
  if (next) return { ...entry, boundBy: next, confirmedBy: others };
  return { ...entry, status: statusOf(entry.best ?? Infinity, 0), bound: 0, boundBy: null, confirmedBy };
}
