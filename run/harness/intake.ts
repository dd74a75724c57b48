// Reads one job's journal, and holds each stamp against the job's limit. Nothing else decides what came in time.
import { setImmediate } from "node:timers/promises";
import type { SettingName } from "../../solvers/interface/solver.js";
import { InputError } from "../../support/errors.js";
import type { JournalEntry, JournalReader } from "../worker/journal.js";
import type { Ending, Job, Progress, Signal, Usage } from "../worker/protocol.js";
import { ProgramOutput } from "./program-output.js";
import { RecentTexts } from "./recent-texts.js";

/**
 * Reading could take a core from the solver, so while that runs we read only enough to end a malformed run early: a
 * glance, and then a rest fifty times as long.
 */
const GLANCE_MILLISECONDS = 2;
const RESTS_PER_GLANCE = 50;
/** Other runs must be ended on time too, so a backlog is read in spells. */
const SPELL_MILLISECONDS = 10;

export class Intake {
  /** Null until the journal shows how the job ended. */
  private ending: Ending | null = null;
  /** The output is malformed or a flood, so the program need not go on. */
  private isRefused = false;
  private lastStamp: Usage = { cpuSeconds: 0, wallSeconds: 0, peakMemoryMb: 0 };
  private readonly output: ProgramOutput | null;
  private readonly solutions = new RecentTexts<unknown>(JSON.parse);

  /** @param settingsRead gains those that the solver looks at. */
  constructor(
    private readonly job: Job,
    private readonly journal: JournalReader,
    private readonly onProgress: (progress: Progress) => void,
    private readonly settingsRead: Set<SettingName>,
  ) {
    const { target, instance } = job;
    this.output = typeof target === "string" ? null : new ProgramOutput(instance!, target.format, onProgress);
  }

  /** Reads along until the signal comes. Null if the run should be ended without it. */
  async follow(coming: Promise<Signal>): Promise<Signal | null> {
    let [signal, wake] = [null as Signal | null, (): void => {}];
    void coming.then((come) => ((signal = come), wake()));
    for (let spent = 0; !this.isRefused;) {
      const rest = this.journal.isBehind ? 0 : RESTS_PER_GLANCE * Math.max(GLANCE_MILLISECONDS, spent);
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((wake = resolve), Math.min(rest, 1000))));
      clearTimeout(timer);
      if (signal) return signal;
      const began = performance.now();
      this.readFor(rest > 0 ? GLANCE_MILLISECONDS : SPELL_MILLISECONDS);
      spent = performance.now() - began;
    }
    return null;
  }

  /** Reads the rest, once nothing more is being written. */
  async finish(signal: Exclude<Signal, { type: "scratchFault" }> | null): Promise<Ending> {
    if (signal?.type === "done" && signal.flooded) this.output?.expectFlood();
    while (!this.isRefused && this.readFor(SPELL_MILLISECONDS)) await setImmediate();
    if (this.ending) return this.ending;
    if (!signal || signal.type === "done")
      return { type: "failure", message: "the record of the run is lost", usage: this.lastStamp };
    const usage = signal.usage.wallSeconds > this.lastStamp.wallSeconds ? signal.usage : this.lastStamp;
    return this.isLate(usage) ? { type: "overrun", usage } : { ...signal, usage };
  }

  /** Returns whether more may be waiting. */
  private readFor(milliseconds: number): boolean {
    for (const end = performance.now() + milliseconds; !this.isRefused && performance.now() < end;) {
      const entry = this.journal.next();
      if (!entry) return false;
      try {
        this.take(entry);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        [this.ending, this.isRefused] = [{ type: "failure", message: error.message, usage: entry.usage }, true];
      }
    }
    return true;
  }

  private take({ kind, content, usage }: JournalEntry): void {
    if (kind === "console") return void process.stderr.write(content);
    if (kind === "read") return void this.settingsRead.add(String(content) as SettingName);
    if (kind === "log") return this.onProgress({ type: kind, text: String(content), usage });
    this.lastStamp = usage;
    if (this.isLate(usage)) {
      if (kind === "answer" || kind === "failure" || kind === "tooLarge") this.ending = { type: "overrun", usage };
    } else if (kind === "incumbent")
      this.onProgress({ type: kind, solution: this.solutions.valueOf(String(content)), usage });
    else if (kind === "bound") this.onProgress({ type: kind, bound: Number(String(content)), usage });
    else if (kind === "openBound") this.onProgress({ type: kind, bound: JSON.parse(String(content)), usage });
    else if (kind === "stats") this.onProgress({ type: kind, stats: JSON.parse(String(content)), usage });
    else if (kind === "answer") {
      this.output?.finish(usage);
      this.ending = { type: kind, answer: JSON.parse(String(content)), usage };
    } else if (kind === "tooLarge") this.ending = { type: "failure", message: String(content), tooLarge: true, usage };
    else if (kind === "failure")
      this.ending = { type: kind, message: this.output?.withLastWords(String(content)) ?? String(content), usage };
    else this.output!.hear(kind, content, usage);
  }

  private isLate({ wallSeconds }: Usage): boolean {
    return wallSeconds > this.job.timeLimit + this.job.graceSeconds;
  }
}
