// A run's clocks. A process does one run at a time, so the process's CPU time is the run's, compiler and garbage
// collector included. Programs that it starts, such as CBC, are added where the system tells of them.
import { descendantMemoryMb, descendantSeconds, resetPeaks, TICK_SECONDS } from "./processes.js";
import type { ClockStart, Usage } from "./protocol.js";

/** The last reading of the programs. A peak cannot be read once its program has ended, so every reading notes it. */
const programs = { readAt: 0, seconds: 0, peakMb: 0 };

export function startClock(childrenOnly = false): ClockStart {
  resetPeaks();
  readPrograms(false);
  forgetPeak();
  const { cpuSeconds, wallSeconds } = stampSince({ cpuSeconds: 0, wallSeconds: 0, childrenOnly });
  return { cpuSeconds, wallSeconds, childrenOnly };
}

/** For a thread that reads a clock which another has started. */
export function forgetPeak(): void {
  programs.peakMb = 0;
}

export function usageSince(start: ClockStart): Usage {
  const { wallSeconds } = stampSince(start);
  readPrograms(true);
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
    peakMemoryMb: (own?.maxRSS ?? 0) / 1024 + programs.peakMb,
  };
}

/** The peak so far, and cheaper to read than the whole usage. */
export function memoryMb({ childrenOnly }: ClockStart): number {
  return (childrenOnly ? 0 : process.resourceUsage().maxRSS / 1024) + descendantMemoryMb();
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
