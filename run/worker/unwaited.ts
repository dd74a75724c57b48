// The system adds a process's CPU time to its parent's only if the parent waits for it. An orphan's, or that of a child whose
// parent ignores SIGCHLD, goes with the process. So the census is taken often, and what vanishes is billed as last seen.
import { type Census, type ProcessState, secondsOf, stateOf, TICK_SECONDS, type Work } from "./processes.js";

/** User and system time are each rounded down. */
const ROUNDING_SECONDS = 2.5 * TICK_SECONDS;

/**
 * Updates the census, and returns the CPU time that has vanished from it. A process that was running is billed for the
 * `gapSeconds` since then too. That makes up, on average, for those that were born and died between two updates.
 */
export function takeCensus(census: Census, gapSeconds: number, thoroughly: boolean): number {
  const [leader, before] = [census.leader, census.members];
  const { members } = census.update(thoroughly);
  /** By process: the work that has newly come to it or, if it has gone, to whoever waited for it, and is not yet explained. */
  const inherited = new Map<number, { seconds: number; faults: number } | null>();
  const inheritanceOf = (pid: number): { seconds: number; faults: number } | null => {
    if (!inherited.has(pid)) inherited.set(pid, newlyReaped(pid === leader?.pid ? leader : before.get(pid)));
    return inherited.get(pid)!;
  };
  let vanished = 0;
  for (const state of before.values()) {
    const { pid, parent, total, running } = state;
    if (members.has(pid)) continue;
    const rest = inheritanceOf(parent);
    const wasWaitedFor =
      rest !== null && total.faults <= rest.faults && total.seconds <= rest.seconds + ROUNDING_SECONDS;
    inherited.set(pid, wasWaitedFor ? rest : null);
    if (wasWaitedFor) [rest.seconds, rest.faults] = [rest.seconds - total.seconds, rest.faults - total.faults];
    else vanished += secondsOf(state) + (running ? gapSeconds : 0);
  }
  return vanished;
}

/** It reads the parent afresh, since that may have waited for a child after the census read it. */
function newlyReaped(before?: ProcessState): Work | null {
  const now = before && stateOf(before.pid)?.reaped;
  return now ? { seconds: now.seconds - before.reaped.seconds, faults: now.faults - before.reaped.faults } : null;
}
