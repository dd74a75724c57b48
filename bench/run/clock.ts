// A run's clocks. A process does one run at a time, so the process's CPU time is the run's, compiler and garbage
// collector included. Programs that it starts, such as CBC, are added where the system tells of them.
import { writeFileSync } from "node:fs";
import { attempt } from "../../instances/support/errors.js";
import { descendantMemoryMb, descendantSeconds, TICK_SECONDS } from "./processes.js";
import type { ClockStart, Usage } from "./protocol.js";

/** Linux's code for setting the peak of resident memory back to its present size. */
const RESET_PEAK = "5";

/** The last reading of the programs. A peak cannot be read once its program has ended, so every reading notes it. */
const programs = { readAt: 0, seconds: 0, peakMb: 0 };

export function startClock(childrenOnly = false): ClockStart {
  attempt(() => writeFileSync("/proc/self/clear_refs", RESET_PEAK));
  readPrograms(false);
  programs.peakMb = 0;
  const { cpuSeconds, wallSeconds } = stampSince({ cpuSeconds: 0, wallSeconds: 0, childrenOnly });
  return { cpuSeconds, wallSeconds, childrenOnly };
}

export function usageSince(start: ClockStart): Usage {
  const { wallSeconds } = stampSince(start);
  readPrograms(start.childrenOnly);
  return { ...stampSince(start), wallSeconds };
}

/** The same for what a solver hands over as it goes. Reading programs costs more than copying a plan, so it waits a tick. */
export function stampSince(start: ClockStart): Usage {
  const now = wallSeconds();
  if (now - programs.readAt > TICK_SECONDS) readPrograms(start.childrenOnly);
  const own = start.childrenOnly ? null : process.resourceUsage();
  // Where children's time cannot be seen, the wall clock stands in, rather than letting a program run for free.
  const unseen = process.platform === "linux" ? 0 : now;
  return {
    cpuSeconds: programs.seconds + (own ? (own.userCPUTime + own.systemCPUTime) / 1e6 : unseen) - start.cpuSeconds,
    wallSeconds: now - start.wallSeconds,
    peakMemoryMb: own ? own.maxRSS / 1024 : programs.peakMb,
  };
}

/** Monotonic, and the same in every thread. */
export function wallSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

function readPrograms(withMemory: boolean): void {
  programs.seconds = descendantSeconds();
  if (withMemory) programs.peakMb = Math.max(programs.peakMb, descendantMemoryMb());
  programs.readAt = wallSeconds();
}
