import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { fileError, statOf } from "./files.js";

/** A lock whose holder was killed counts as free after this long. */
const STALE_SECONDS = 20;
const MOST_WAITING_SECONDS = 900;
/** The library renews a lock by a timer, which cannot fire during unbroken work. A thread can. */
const KEEPER = `const { folder, interval } = require("node:worker_threads").workerData;
  setInterval(() => require("node:fs").utimes(folder, new Date(), new Date(), () => {}), interval);`;

/** Does the work while no other process does any for this path, also across the nodes of a shared file system. */
export async function withLock<T>(path: string, work: () => T | Promise<T>, staleSeconds = STALE_SECONDS): Promise<T> {
  const { lock } = await import("proper-lockfile");
  const attempt = (left: number): Promise<() => Promise<void>> =>
    lock(path, { realpath: false, stale: staleSeconds * 1000, onCompromised() {} }).catch(async (error) => {
      if (error.code !== "ELOCKED" || left === 0) throw fileError("lock it", path, error);
      await setTimeout(100);
      return attempt(left - 1);
    });
  const release = await attempt(MOST_WAITING_SECONDS * 10);
  const folder = `${resolve(path)}.lock`;
  const identity = (): string => [statOf(folder)?.ino, statOf(folder)?.birthtimeMs].join();
  const ours = identity();
  const keeper = new Worker(KEEPER, { eval: true, execArgv: [], workerData: { folder, interval: staleSeconds * 250 } });
  try {
    return await work();
  } finally {
    await keeper.terminate();
    // The library takes the keeper's touch for a stranger's, and then no longer lets go of the lock itself.
    await release().catch(() => identity() === ours && rmSync(folder, { recursive: true, force: true }));
  }
}
