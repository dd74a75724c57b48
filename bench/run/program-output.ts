// What a program prints: results, one a line, and its log. docs/solvers.md has the protocol.
import { plainPlanReader } from "../../instances/formats/plain-format.js";
import type { Instance } from "../../instances/problem/instance.js";
import { quote } from "../../instances/support/errors.js";
import type { Program, Progress, Usage } from "./protocol.js";

const MIB = 2 ** 20;
/** Past any of these the output is a flood, which would swamp the harness and spoil other runs' times. */
const MOST = { line: 32 * MIB, log: 16 * MIB, results: 256 * MIB, resultLines: 100_000 };
const LOG_TAIL = 2000;

interface Result {
  readonly plan?: unknown;
  readonly bound?: unknown;
  readonly infeasible?: unknown;
}

/** Throws where the output is malformed or a flood. */
export class ProgramOutput {
  infeasible = false;
  /** The end of the log, for the message if the program crashes. */
  tail = "";
  /** The first line that began like a result and was none. */
  private doubtful: string | null = null;
  private unfinished = "";
  private lines = 0;
  private readonly totals = { log: 0, results: 0, resultLines: 0 };
  private readonly readPlainPlan: ReturnType<typeof plainPlanReader> | null;

  constructor(
    instance: Instance,
    format: Program["format"],
    private readonly send: (progress: Progress) => void,
  ) {
    this.readPlainPlan = format === "plain" ? plainPlanReader(instance) : null;
  }

  /** Standard output, as it comes. A line is stamped when its end arrives. */
  hear(text: string, usage: Usage): void {
    const lines = text.split("\n");
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop()!;
    if (this.unfinished.length > MOST.line) throw flood(`a line of more than ${MOST.line / MIB} MiB`);
    const logged: string[] = [];
    try {
      for (const line of lines) if (!this.takeResult(line.trim(), usage)) logged.push(`${line}\n`);
    } finally {
      if (logged.length > 0) this.log(logged.join(""), usage);
    }
  }

  log(text: string, usage: Usage): void {
    if ((this.totals.log += text.length) > MOST.log) throw flood(`more than ${MOST.log / MIB} MiB of log`);
    this.tail = (this.tail + text).slice(-LOG_TAIL);
    this.send({ type: "log", text, usage });
  }

  /** For a program that ended well. */
  finish(usage: Usage): void {
    if (this.unfinished !== "") this.hear("\n", usage);
    if (this.totals.resultLines === 0 && this.doubtful) throw new Error(this.doubtful);
  }

  private takeResult(line: string, usage: Usage): boolean {
    const place = `line ${++this.lines} of the program's output`;
    const result = line.startsWith("{") ? this.fromJson(line, place) : this.fromPlain(line, place);
    if (!result) return false;
    if (++this.totals.resultLines > MOST.resultLines) throw flood(`more than ${MOST.resultLines} results`);
    if ((this.totals.results += line.length) > MOST.results)
      throw flood(`more than ${MOST.results / MIB} MiB of results`);

    const { plan = null, bound = null, infeasible = false } = result;
    if (bound !== null && !Number.isFinite(bound))
      throw new Error(`${place} is malformed: the bound ${quote(bound)} is no number`);
    if (typeof infeasible !== "boolean") throw new Error(`${place} is malformed: "infeasible" must be true or false`);
    if (plan !== null) this.send({ type: "incumbent", solution: plan, usage });
    if (bound !== null) this.send({ type: "bound", bound: bound as number, usage });
    this.infeasible ||= infeasible;
    return true;
  }

  private fromJson(line: string, place: string): Result | null {
    try {
      const value = JSON.parse(line);
      return "plan" in value || "bound" in value || "infeasible" in value ? value : null;
    } catch {
      const fault = `${place} is malformed JSON: ${quote(line)}`;
      if (/^\{\s*["']?(plan|bound|infeasible)\b/.test(line)) throw new Error(fault);
      this.doubtful ??= fault;
      return null;
    }
  }

  private fromPlain(line: string, place: string): Result | null {
    if (!this.readPlainPlan) return null;
    if (/^plan\s+-?\d/.test(line)) return { plan: this.readPlainPlan(line, `${place} is malformed`) };
    if (/^bound\s+\S+$/.test(line)) return { bound: Number(line.slice("bound".length)) };
    return line === "infeasible" ? { infeasible: true } : null;
  }
}

function flood(what: string): Error {
  return new Error(`the program was stopped for a flood of output: ${what}`);
}
