// The programs that a solver starts: which they are, and how to end them. Only Linux tells of them, through /proc.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { range, sum } from "../../support/arrays.js";
import { attempt } from "../../support/errors.js";

/** The system counts a program's time no finer. */
export const TICK_SECONDS = 0.01;
/** Linux's code for resetting the peak of resident memory, in proc(5). */
const RESET_PEAK = "5";
/** A program may fork while it is being killed. */
const MOST_SWEEPS = 20;
/** With more new ids than this, it is quicker to list every process. */
const MOST_NEW_IDS = 200;
const BIRTHS_BEFORE = births();

/** CPU time, and page faults. Those are counted exactly, so they show even a process that lived less than a tick. */
export interface Work {
  readonly seconds: number;
  readonly faults: number;
}

export interface ProcessState {
  readonly pid: number;
  readonly parent: number;
  readonly session: number;
  readonly startTick: number;
  readonly running: boolean;
  readonly ended: boolean;
  /** Its own, with `reaped`. */
  readonly total: Work;
  /** Of the children that it has waited for. */
  readonly reaped: Work;
}

/** User and system time are each rounded down, so one that has ended and is not yet waited for shows a tick too little on average. */
export function secondsOf({ total, ended }: ProcessState): number {
  return total.seconds + (ended && total.seconds > 0 ? TICK_SECONDS : 0);
}

/** A process that leads its own session, and has a variable in its environment that no other has. */
export interface Family {
  readonly leader: number;
  readonly mark: string;
}

/**
 * All that a leader has started. An orphan is no longer its descendant, and is known by its session or, if it has left that
 * too, by the mark that it inherited.
 */
export class Census {
  /** As last read. */
  leader: ProcessState | null = null;
  /** By id, each after its parent. */
  members = new Map<number, ProcessState>();
  /** The system's newest id at the last two updates. A process appears a moment after its id, so each is tried twice. */
  private newest: number[];
  private readonly since = stateOf(process.pid)?.startTick ?? 0;

  constructor(private readonly family: Family) {
    this.newest = [family.leader, family.leader];
  }

  /** The CPU time of the members, and of all that they or the leader have waited for. */
  get seconds(): number {
    return (this.leader?.reaped.seconds ?? 0) + sum([...this.members.values()].map(secondsOf));
  }

  /** The sum of the members' peaks. */
  get peakMb(): number {
    const peakOf = (pid: number): number => Number(/^VmHWM:\s*(\d+)/m.exec(read(`${pid}/status`) ?? "")?.[1] ?? 0);
    return sum([...this.members.keys()].map(peakOf)) / 1024;
  }

  /** Parents are read first, so that a child that is waited for meanwhile is not counted twice. */
  update(thoroughly = false): this {
    const { leader, mark } = this.family;
    this.leader = stateOf(leader);
    const members = new Map<number, ProcessState>();
    for (const { pid, startTick } of this.members.values()) {
      const state = stateOf(pid);
      if (state?.startTick === startTick) members.set(pid, state);
    }
    const newcomers = this.idsToTry(thoroughly)
      .flatMap((pid) => (members.has(pid) || pid === leader || pid === process.pid ? [] : (stateOf(pid) ?? [])))
      .filter(({ startTick }) => startTick >= this.since)
      .sort((a, b) => a.startTick - b.startTick || a.pid - b.pid);
    for (const state of newcomers) {
      const { pid, parent, session } = state;
      if (
        parent === leader ||
        members.has(parent) ||
        session === leader ||
        read(`${pid}/environ`)?.includes(`${mark}=`)
      )
        members.set(pid, state);
    }
    this.members = members;
    return this;
  }

  /** Of the leader and the members, back to their present sizes. */
  resetPeaks(): void {
    for (const pid of [this.family.leader, ...this.members.keys()])
      attempt(() => writeFileSync(`/proc/${pid}/clear_refs`, RESET_PEAK));
  }

  /**
   * Ids are given out in turn, so as a rule only the few since the last update need be tried. A thorough update tries all since
   * the leader's, or else every process, since the ids may have gone round.
   */
  private idsToTry(thoroughly: boolean): number[] {
    const from = thoroughly ? this.family.leader : this.newest[0];
    const to = Number(read("sys/kernel/ns_last_pid") ?? NaN);
    this.newest = [this.newest[1], to];
    const areFew = to >= from && to - from <= MOST_NEW_IDS && (!thoroughly || births() - BIRTHS_BEFORE <= MOST_NEW_IDS);
    if (areFew) return range(to - from).map((i) => from + i + 1);
    return (attempt(() => readdirSync("/proc")) ?? []).map(Number).filter(Number.isInteger);
  }
}

export function livingMembers(family: Family): number[] {
  return [...new Census(family).update(true).members.values()].filter(({ ended }) => !ended).map(({ pid }) => pid);
}

/** The leader goes last, since it may be the caller. */
export function killFamily(family: Family): void {
  for (let sweep = 0, living; sweep < MOST_SWEEPS && (living = livingMembers(family)).length > 0; sweep++)
    for (const pid of living) attempt(() => process.kill(pid, "SIGKILL"));
  killGroup(family.leader);
}

/** For a process that was started as the leader of its own group. */
export function killGroup(leader: number): void {
  if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"]);
  else attempt(() => process.kill(-leader, "SIGKILL"));
}

/** Null if there is no such process, or the id is a thread's. */
export function stateOf(pid: number): ProcessState | null {
  // The second field, a name, may hold spaces.
  const fields = read(`${pid}/stat`)?.split(") ").at(-1)!.split(" ");
  /** By its number in proc(5). */
  const field = (number: number): number => Number(fields![number - 3]);
  if (!fields || field(38) === -1) return null;
  const reaped = { seconds: (field(16) + field(17)) * TICK_SECONDS, faults: field(11) };
  return {
    pid,
    parent: field(4),
    session: field(6),
    startTick: field(22),
    running: fields[0] === "R",
    ended: fields[0] === "Z" || fields[0] === "X",
    total: { seconds: (field(14) + field(15)) * TICK_SECONDS + reaped.seconds, faults: field(10) + reaped.faults },
    reaped,
  };
}

/** The processes and threads that the system has ever started. */
function births(): number {
  return Number(/^processes (\d+)/m.exec(read("stat") ?? "")?.[1]);
}

function read(path: string): string | null {
  return attempt(() => readFileSync(`/proc/${path}`, "latin1"));
}
