// What a program prints: results, one a line, and its log. docs/solvers.md has the protocol.
import { StringDecoder } from "node:string_decoder";
import { plainPlanReader, plainSlottingReader } from "../../instances/formats/plain-format.js";
import type { Instance } from "../../instances/problem/instance.js";
import { InputError, quote } from "../../support/errors.js";
import { requireModestJson } from "../../support/json.js";
import { Flood, MOST_OUTPUT } from "../worker/output-limits.js";
import type { Program, Progress, Usage } from "../worker/protocol.js";
import { RecentTexts } from "./recent-texts.js";

const LOG_TAIL = 2000;
/** In characters of results that differ. A flood has failed anyway, and reading it all would take many seconds. */
const READ_OF_A_FLOOD = 32 * 2 ** 20;
const PLAIN_RESULT = /^((plan|slotting)\s+-?\d|bound\s+\S+$|infeasible$|stats(\s+\S+\s+[-+.\de]+){1,100}$)/;
const RESULT_KEYS = ["plan", "slotting", "bound", "infeasible"];

interface Result {
  readonly plan?: unknown;
  readonly slotting?: unknown;
  readonly stats?: unknown;
  readonly bound?: unknown;
  readonly infeasible?: unknown;
}

/** Throws an InputError where the output is malformed or a flood. */
export class ProgramOutput {
  /** The end of the log. */
  private tail = "";
  /** The first line that began like a result and was none. */
  private doubtful: string | null = null;
  private unfinished = "";
  private lines = 0;
  private mostDecoded = Infinity;
  private readonly totals = { log: 0, results: 0 };
  private readonly decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
  private readonly readPlainPlan: ReturnType<typeof plainPlanReader> | null;
  private readonly readPlainSlotting: ReturnType<typeof plainSlottingReader> | null;
  private readonly results = new RecentTexts((line) => (line[0] === "{" ? this.fromJson(line) : this.fromPlain(line)));

  constructor(
    instance: Instance,
    format: Program["format"],
    private readonly send: (progress: Progress) => void,
  ) {
    this.readPlainPlan = format === "plain" ? plainPlanReader(instance) : null;
    this.readPlainSlotting = format === "plain" ? plainSlottingReader(instance) : null;
  }

  /** A line has the stamp of the chunk that ends it. */
  hear(stream: "stdout" | "stderr", chunk: Buffer, usage: Usage): void {
    const text = this.decoders[stream].write(chunk);
    if (stream === "stderr") return this.log(text, usage);
    const lines = text.split("\n");
    lines[0] = this.unfinished + lines[0];
    if (lines[0].length > MOST_OUTPUT.line) throw new Flood("line");
    this.unfinished = lines.pop()!;
    let logged = "";
    try {
      for (const line of lines) if (!this.takeResult(line.trim(), usage)) logged += `${line}\n`;
    } finally {
      if (logged !== "") this.log(logged, usage);
    }
  }

  /** For when the rest of the output is known to end in a flood. */
  expectFlood(): void {
    this.mostDecoded = this.results.decoded + READ_OF_A_FLOOD;
  }

  /** For a program that ended well. */
  finish(usage: Usage): void {
    if (this.unfinished !== "") this.hear("stdout", Buffer.from("\n"), usage);
    if (this.totals.results === 0 && this.doubtful) throw new InputError(this.doubtful);
  }

  /** For one that did not. */
  withLastWords(failure: string): string {
    const words = this.tail.trim().split("\n").slice(-3).join("\n");
    return words && this.mostDecoded === Infinity ? `${failure}; its log ends: ${words.slice(-400)}` : failure;
  }

  private get place(): string {
    return `line ${this.lines} of the program's output`;
  }

  private log(text: string, usage: Usage): void {
    if ((this.totals.log += text.length) > MOST_OUTPUT.log) throw new Flood("log");
    this.tail = (this.tail + text).slice(-LOG_TAIL);
    this.send({ type: "log", text, usage });
  }

  private takeResult(line: string, usage: Usage): boolean {
    this.lines++;
    if (line[0] !== "{" && !(this.readPlainPlan && PLAIN_RESULT.test(line))) return false;
    if (this.results.decoded > this.mostDecoded) throw new Flood("inAll");
    const result = this.results.valueOf(line);
    if (result?.stats) this.send({ type: "stats", stats: result.stats, usage });
    // A line of stats alone stays in the log, which shows how they changed.
    if (!result || !RESULT_KEYS.some((key) => key in result)) return false;
    if (++this.totals.results > MOST_OUTPUT.results) throw new Flood("results");

    const { slotting = null, plan = slotting && { slotting }, bound = null, infeasible = false } = result;
    if (bound !== null && !Number.isFinite(bound))
      throw new InputError(`${this.place} is malformed: the bound ${quote(bound)} is no number`);
    if (typeof infeasible !== "boolean")
      throw new InputError(`${this.place} is malformed: "infeasible" must be true or false`);
    if (plan !== null) this.send({ type: "incumbent", solution: plan, usage });
    if (bound !== null) this.send({ type: "bound", bound: bound as number, usage });
    if (infeasible) this.send({ type: "infeasible", usage });
    return true;
  }

  private fromJson(line: string): Result | null {
    requireModestJson(line, this.place);
    try {
      const value = JSON.parse(line);
      return value;
    } catch {
      const fault = `${this.place} is malformed JSON: ${quote(line)}`;
      if (/^\{\s*["']?(plan|slotting|bound|infeasible)\b/.test(line)) throw new InputError(fault);
      this.doubtful ??= fault;
      return null;
    }
  }

  private fromPlain(line: string): Result {
    if (line.startsWith("plan")) return { plan: this.readPlainPlan!(line, `${this.place} is malformed`) };
    if (line.startsWith("slotting")) return { slotting: this.readPlainSlotting!(line, `${this.place} is malformed`) };
    if (line.startsWith("stats"))
      return {
        stats: Object.fromEntries(
          [...line.slice(5).matchAll(/(\S+)\s+(\S+)/g)].map(([, name, value]) => [name, Number(value)]),
        ),
      };
    if (line === "infeasible") return { infeasible: true };
    const bound = line.slice("bound".length).trim();
    return { bound: Number.isFinite(Number(bound)) ? Number(bound) : bound };
  }
}
