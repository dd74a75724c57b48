import { setTimeout } from "node:timers/promises";
import { fileError } from "../../instances/support/files.js";

/** A lock whose holder was killed counts as free after this long. */
const STALE_SECONDS = 20;
const MOST_WAITING_SECONDS = 900;

/** Does the work while no other process does any for this path, also across the nodes of a shared file system. */
export async function withLock<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  const { lock } = await import("proper-lockfile");
  const attempt = (left: number): Promise<() => Promise<void>> =>
    lock(path, { realpath: false, stale: STALE_SECONDS * 1000, onCompromised() {} }).catch(async (error) => {
      if (error.code !== "ELOCKED" || left === 0) throw fileError("lock it", path, error);
      await setTimeout(100);
      return attempt(left - 1);
    });
  const release = await attempt(MOST_WAITING_SECONDS * 10);
  try {
    return await work();
  } finally {
    await release().catch(() => {});
  }
}
