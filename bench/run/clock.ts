// A run's clocks. A process does one run at a time, so the process's CPU time is the run's, compiler and garbage
// collector included. Programs that it starts, such as CBC, are added where the system tells of them.
import { readdirSync, readFileSync } from "node:fs";
import type { ClockStart, Usage } from "./protocol.js";

const TICKS_PER_SECOND = 100;

export function startClock(): ClockStart {
  return { cpuSeconds: cpuSeconds(true), wallSeconds: wallSeconds() };
}

/** Counting running child programs means reading several files, so frequent readings leave them out. */
export function usageSince(start: ClockStart, withChildren: boolean): Usage {
  return {
    cpuSeconds: cpuSeconds(withChildren) - start.cpuSeconds,
    wallSeconds: wallSeconds() - start.wallSeconds,
    peakMemoryMb: process.resourceUsage().maxRSS / 1024,
  };
}

/** Monotonic, and the same in every thread. */
export function wallSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

function cpuSeconds(withChildren: boolean): number {
  const children = withChildren ? childTicks("self") / TICKS_PER_SECOND : 0;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + children;
}

/** The CPU time of a process's descendants, ended or running. Linux only; zero elsewhere. */
function childTicks(pid: string): number {
  const [, , endedUser = 0, endedSystem = 0] = ticksOf(pid);
  const running = attempt(() => readdirSync(`/proc/${pid}/task`)).flatMap((thread) =>
    attempt(() => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").split(" ").filter(Boolean)),
  );
  return running.reduce((total, child) => {
    const [user = 0, system = 0] = ticksOf(child);
    return total + user + system + childTicks(child);
  }, endedUser + endedSystem);
}

/** utime, stime, cutime and cstime: fields 14–17 of the stat file, whose second field may hold spaces. */
function ticksOf(pid: string): number[] {
  return attempt(() =>
    readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!.split(" ").slice(11, 15).map(Number),
  );
}

/** A process can end between two reads, and other systems have no /proc. */
function attempt<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}
