// A run's clocks. A process does one run at a time, so the process's CPU time is the run's, compiler and garbage
// collector included. Programs that it starts, such as CBC, are added where the system tells of them.
import { writeFileSync } from "node:fs";
import { attempt, descendantSeconds } from "./processes.js";
import type { ClockStart, Usage } from "./protocol.js";

/** Linux's code for setting the peak of resident memory back to its present size. */
const RESET_PEAK = "5";

export function startClock(): ClockStart {
  attempt(() => writeFileSync("/proc/self/clear_refs", RESET_PEAK));
  return { cpuSeconds: cpuSeconds(), wallSeconds: wallSeconds() };
}

export function usageSince(start: ClockStart): Usage {
  return {
    cpuSeconds: cpuSeconds() - start.cpuSeconds,
    wallSeconds: wallSeconds() - start.wallSeconds,
    peakMemoryMb: process.resourceUsage().maxRSS / 1024,
  };
}

/** Monotonic, and the same in every thread. */
export function wallSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

function cpuSeconds(): number {
  const children = descendantSeconds();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + children;
}
