// Runs a program as a solver. Its output is stamped and set aside unread, so that it never waits at a full pipe.
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve as resolvePath } from "node:path";
import spawn from "cross-spawn";
import { toPlainInstance, toPlainPlan } from "../../instances/formats/plain-format.js";
import { attempt, quote } from "../../support/errors.js";
import { writeScratch } from "../../support/files.js";
import type { Clock } from "./clock.js";
import type { JournalWriter } from "./journal.js";
import { Flood, MOST_OUTPUT } from "./output-limits.js";
import { type Job, type Program, smallSeed } from "./protocol.js";

/** For a program that has ended while a child of its own still holds its output open. */
const DRAIN_MILLISECONDS = 100;

/**
 * Does all that is the harness's work, so that no clock need run until the returned function is called. That throws
 * unless the program ends well.
 */
export function prepareProgram(
  program: Program,
  { stage, instance, seed, timeLimit, parameters = {}, minFixed, start }: Job,
  journal: JournalWriter,
): (clock: Clock) => Promise<void> {
  const isPlain = program.format === "plain";
  const file = join(tmpdir(), isPlain ? "instance.txt" : "instance.json");
  writeScratch(file, isPlain ? toPlainInstance(instance!) : JSON.stringify(instance));
  const startFile = join(tmpdir(), isPlain ? "start.txt" : "start.json");
  if (start) writeScratch(startFile, isPlain ? `${toPlainPlan(instance!, start)}\n` : JSON.stringify(start));
  const flags = [
    ["seed", smallSeed(seed)],
    ["time-limit", timeLimit],
    ...(stage === "teaching" ? [] : [["problem", stage]]),
    ...(minFixed ? [["min-fixed", minFixed]] : []),
    ...(start ? [["start", startFile]] : []),
    ...Object.entries(parameters),
  ];
  const [executable, ...args] = [
    ...program.command,
    file,
    ...flags.flatMap(([key, value]) => [`--${key}`, String(value)]),
  ];

  return (clock) => {
    const child = spawn(executable, args, {
      cwd: program.folder,
      // Python would hold its output back until it exits, and lose it at a kill.
      env: { PYTHONUNBUFFERED: "1", ...process.env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    let printed = 0;
    return new Promise<void>((resolve, reject) => {
      const fail = (cause: string): void => reject(new Error(`the program ${cause}`));
      const end = (code: number | null, signal: string | null): void =>
        code === 0 ? resolve() : fail(signal ? `was killed by ${signal}` : `exited with code ${code}`);
      for (const stream of ["stdout", "stderr"] as const)
        child[stream]!.on("data", (chunk: Buffer) => {
          journal.append(stream, chunk, clock.stamp());
          if ((printed += chunk.length) > MOST_OUTPUT.inAll) reject(new Flood("inAll"));
        });
      child.on("error", (error) => fail(`could not start: ${whyNotStarted(program, error)}`));
      // The turn of the event loop after the timer reads whatever is left in the pipes.
      child.on("exit", (code, signal) => setTimeout(() => setImmediate(end, code, signal), DRAIN_MILLISECONDS).unref());
      child.on("close", end);
    }).finally(() => {
      for (const stream of [child.stdout!, child.stderr!]) stream.removeAllListeners("data").pause();
    });
  };
}

/** The system says the same of a missing program as of a script whose interpreter is missing. */
export function whyNotStarted(
  { command: [executable], folder }: Pick<Program, "command" | "folder">,
  error: NodeJS.ErrnoException,
): string {
  if (error.code === "EACCES") return `${quote(executable)} is not executable`;
  if (error.code !== "ENOENT") return error.message;
  const interpreter = attempt(
    () => /^#![ \t]*([^ \t\n]+)/.exec(readFileSync(resolvePath(folder, executable), "latin1"))![1],
  );
  if (interpreter?.endsWith("\r")) return `${quote(executable)} has Windows line ends, which spoil its #! line`;
  return interpreter ? `its interpreter ${quote(interpreter)} was not found` : `${quote(executable)} was not found`;
}
