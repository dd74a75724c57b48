// The programs that a solver starts: what they cost, and how to end them. Only Linux tells of them, through /proc.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { sum } from "../../instances/support/arrays.js";
import { attempt } from "../../instances/support/errors.js";

/** The system counts a program's time no finer. */
export const TICK_SECONDS = 0.01;
/** Linux's code for resetting the peak of resident memory, in proc(5). */
const RESET_PEAK = "5";
/** A program may fork while it is being killed. */
const MOST_SWEEPS = 20;

export interface ProcessState {
  readonly pid: number;
  readonly parent: number;
  readonly session: number;
  readonly ended: boolean;
  readonly ownSeconds: number;
  /** Of the children that it has waited for. */
  readonly reapedSeconds: number;
  readonly startTick: number;
}

/** A process that leads its own session, and has a variable in its environment that no other has. */
export interface Family {
  readonly leader: number;
  readonly mark: string;
}

/** The CPU time of a process's descendants, ended or running. It reads a few small files, so it can stamp a trace. */
export function descendantSeconds(pid = process.pid, state = stateOf(pid)): number {
  return childrenOf(pid).reduce((total, child) => {
    const own = stateOf(child);
    return total + (own?.ownSeconds ?? 0) + descendantSeconds(child, own);
  }, state?.reapedSeconds ?? 0);
}

/** The sum of the peaks of a process's running descendants. */
export function descendantMemoryMb(pid = process.pid): number {
  return sum(childrenOf(pid).map((child) => peakMbOf(child) + descendantMemoryMb(child)));
}

export function peakMbOf(pid: number): number {
  return attempt(() => Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))![1]) / 1024) ?? 0;
}

/** Of a process and its descendants, back to their present sizes. */
export function resetPeaks(pid = process.pid): void {
  attempt(() => writeFileSync(`/proc/${pid}/clear_refs`, RESET_PEAK));
  for (const child of childrenOf(pid)) resetPeaks(child);
}

function childrenOf(pid: number): number[] {
  return (attempt(() => readdirSync(`/proc/${pid}/task`)) ?? [])
    .flatMap(
      (thread) => attempt(() => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g)) ?? [],
    )
    .map(Number);
}

/**
 * All that the leader has started. An orphan is no longer its descendant, and is known by its session or, if it has
 * left that too, by the mark that it inherited.
 */
export function membersOf({ leader, mark }: Family): { descendants: ProcessState[]; orphans: ProcessState[] } {
  const since = stateOf(process.pid)?.startTick ?? 0;
  const recent = (attempt(() => readdirSync("/proc")) ?? [])
    .flatMap((name) => (/^\d+$/.test(name) && stateOf(Number(name))) || [])
    .filter(({ pid, startTick }) => pid !== leader && pid !== process.pid && startTick >= since);
  const withOffspring = (roots: ProcessState[]): ProcessState[] => {
    const found = new Set(roots);
    for (const { pid } of found) for (const other of recent) if (other.parent === pid) found.add(other);
    return [...found];
  };
  const isMarked = ({ pid }: ProcessState): boolean =>
    attempt(() => readFileSync(`/proc/${pid}/environ`).includes(`${mark}=`)) ?? false;
  const descendants = withOffspring(recent.filter(({ parent }) => parent === leader));
  const strangers = recent.filter((state) => !descendants.includes(state));
  return {
    descendants,
    orphans: withOffspring(strangers.filter((state) => state.session === leader || isMarked(state))),
  };
}

export function totalSeconds(states: readonly ProcessState[]): number {
  return sum(states.map(({ ownSeconds, reapedSeconds }) => ownSeconds + reapedSeconds));
}

/** The leader goes last, since it may be the caller. */
export function killFamily(family: Family): void {
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const living = Object.values(membersOf(family))
      .flat()
      .filter(({ ended }) => !ended);
    if (living.length === 0) break;
    for (const { pid } of living) attempt(() => process.kill(pid, "SIGKILL"));
  }
  killGroup(family.leader);
}

/** For a process that was started as the leader of its own group. */
export function killGroup(leader: number): void {
  if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"]);
  else attempt(() => process.kill(-leader, "SIGKILL"));
}

/** The fields are those of proc(5) from the third on; the second, a name, may hold spaces. */
function stateOf(pid: number): ProcessState | null {
  const fields = attempt(() => readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!.split(" "));
  if (!fields) return null;
  const seconds = (at: number): number => (Number(fields[at]) + Number(fields[at + 1])) * TICK_SECONDS;
  return {
    pid,
    parent: Number(fields[1]),
    session: Number(fields[3]),
    ended: fields[0] === "Z" || fields[0] === "X",
    ownSeconds: seconds(11),
    reapedSeconds: seconds(13),
    startTick: Number(fields[19]),
  };
}
