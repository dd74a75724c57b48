// A run's clocks. A process does one run at a time, so the process's CPU time is the run's, compiler and garbage
// collector included. The programs that it starts, such as CBC, are added.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { Census, TICK_SECONDS } from "./processes.js";
import type { ClockStart, Usage } from "./protocol.js";
import { takeCensus } from "./unwaited.js";

/** Positions in the memory that a worker's two clocks share. The flag is set only where there is no /proc. */
const [VANISHED_SECONDS, HAS_UNSEEN_PROGRAMS] = [0, 1];

/** Each of a worker's threads has one. The solver's stamps what is handed over, and the main one looks on while that is busy. */
export class Clock {
  start: ClockStart = { cpuSeconds: 0, wallSeconds: 0, vanishedSeconds: 0, childrenOnly: false };
  private readonly census: Census;
  /** The programs, as last read. A peak cannot be read once its program has ended, so every reading notes it. */
  private readonly programs = { readAt: 0, seconds: 0, peakMb: 0 };
  private sampledAt = 0;

  constructor(
    mark: string,
    readonly shared = new Float64Array(new SharedArrayBuffer(16)),
  ) {
    this.census = new Census({ leader: process.pid, mark }).update();
    if (!this.census.leader) onAnyProgram(() => (shared[HAS_UNSEEN_PROGRAMS] = 1));
  }

  get programCount(): number {
    return this.census.members.size;
  }

  restart(childrenOnly = false): ClockStart {
    this.readPrograms(false);
    this.census.resetPeaks();
    const cpuSeconds = this.programs.seconds + (childrenOnly ? 0 : ownSeconds());
    this.follow({
      cpuSeconds,
      wallSeconds: wallSeconds(),
      vanishedSeconds: this.shared[VANISHED_SECONDS],
      childrenOnly,
    });
    return this.start;
  }

  /** For the thread that did not start the run. */
  follow(start: ClockStart): void {
    [this.start, this.sampledAt, this.programs.peakMb] = [start, start.wallSeconds, 0];
  }

  /** For what a solver hands over as it goes. Reading programs costs more than copying a plan, so it waits a tick. */
  stamp(): Usage {
    return this.usageAfter(() => {
      if (wallSeconds() - this.programs.readAt > TICK_SECONDS) this.readPrograms(this.start.childrenOnly);
    });
  }

  /** For the end of a run. */
  lastStamp(): Usage {
    return this.usageAfter(() => this.readPrograms(true));
  }

  /** For the main thread, which keeps the account of programs that nobody waits for. */
  sample({ withMemory = true, thoroughly = false } = {}): Usage {
    return this.usageAfter(() => {
      const now = wallSeconds();
      this.shared[VANISHED_SECONDS] += takeCensus(this.census, now - this.sampledAt, thoroughly);
      this.sampledAt = now;
      this.notePrograms(this.shared[VANISHED_SECONDS], withMemory);
    });
  }

  /** The reading of the programs is on neither of the process's own clocks. */
  private usageAfter(reading: () => void): Usage {
    const { start, programs, shared } = this;
    const [wall, own] = [wallSeconds() - start.wallSeconds, start.childrenOnly ? 0 : ownSeconds()];
    reading();
    const cpuSeconds = Math.max(0, programs.seconds + own - start.cpuSeconds);
    const peakMemoryMb = (start.childrenOnly ? 0 : process.resourceUsage().maxRSS / 1024) + programs.peakMb;
    const usage = { cpuSeconds, wallSeconds: wall, peakMemoryMb };
    // Where a program's time cannot be seen, the wall clock stands in, rather than letting it run for free.
    if (shared[HAS_UNSEEN_PROGRAMS]) return { ...usage, cpuSeconds: Math.max(cpuSeconds, wall), cpuFrom: "wall time" };
    return shared[VANISHED_SECONDS] > start.vanishedSeconds ? { ...usage, cpuFrom: "samples" } : usage;
  }

  private readPrograms(withMemory: boolean): void {
    // Read first, or a program could be seen here and then vanish, and count twice.
    const vanished = this.shared[VANISHED_SECONDS];
    this.census.update();
    this.notePrograms(vanished, withMemory);
  }

  private notePrograms(vanishedSeconds: number, withMemory: boolean): void {
    const { programs, census } = this;
    // A program that has just gone may be in neither sum.
    programs.seconds = Math.max(programs.seconds, census.seconds + vanishedSeconds);
    if (withMemory) programs.peakMb = Math.max(programs.peakMb, census.peakMb);
    programs.readAt = wallSeconds();
  }
}

/** Monotonic, and the same in every thread. */
export function wallSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

function ownSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Node has an event only for programs that are started without waiting, so its functions are wrapped. */
function onAnyProgram(listener: () => void): void {
  const apply = (start: () => unknown, self: unknown, args: []): unknown => (listener(), start.apply(self, args));
  const { prototype } = childProcess.ChildProcess;
  for (const [owner, name] of [
    [prototype, "spawn"],
    [childProcess, "spawnSync"],
    [childProcess, "execSync"],
    [childProcess, "execFileSync"],
  ] as const)
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
  syncBuiltinESMExports();
}
