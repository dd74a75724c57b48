// A run's clocks. A process does one run at a time, so the process's CPU time is the run's, compiler and garbage
// collector included. Programs that it starts, such as CBC, are added where the system tells of them.
import { writeFileSync } from "node:fs";
import { attempt } from "../../instances/support/errors.js";
import { descendantMemoryMb, descendantSeconds } from "./processes.js";
import type { ClockStart, Usage } from "./protocol.js";

/** Linux's code for setting the peak of resident memory back to its present size. */
const RESET_PEAK = "5";

/** A program's peak cannot be read once it has ended, so every reading notes it. */
let programPeakMb = 0;

export function startClock(childrenOnly = false): ClockStart {
  attempt(() => writeFileSync("/proc/self/clear_refs", RESET_PEAK));
  programPeakMb = 0;
  return { cpuSeconds: cpuSeconds(childrenOnly), wallSeconds: wallSeconds(), childrenOnly };
}

export function usageSince(start: ClockStart): Usage {
  return {
    cpuSeconds: cpuSeconds(start.childrenOnly) - start.cpuSeconds,
    wallSeconds: wallSeconds() - start.wallSeconds,
    peakMemoryMb: start.childrenOnly
      ? (programPeakMb = Math.max(programPeakMb, descendantMemoryMb()))
      : process.resourceUsage().maxRSS / 1024,
  };
}

/** Monotonic, and the same in every thread. */
export function wallSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

function cpuSeconds(childrenOnly: boolean): number {
  // Where children's time cannot be seen, the wall clock stands in, rather than letting a program run for free.
  if (childrenOnly) return process.platform === "linux" ? descendantSeconds() : wallSeconds();
  const children = descendantSeconds();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + children;
}
