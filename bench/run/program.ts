// Runs a program as a solver.
import { readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve as resolvePath } from "node:path";
import spawn from "cross-spawn";
import { toPlainInstance } from "../../instances/formats/plain-format.js";
import { attempt, quote } from "../../instances/support/errors.js";
import type { SolverAnswer } from "../../solvers/interface/solver.js";
import { ProgramOutput } from "./program-output.js";
import { type Job, type Program, type Progress, smallSeed, type Usage } from "./protocol.js";

/** For a program that has ended while a child of its own still holds its output open. */
const DRAIN_MILLISECONDS = 100;
const SAMPLE_MILLISECONDS = 50;

/** Does all that is the harness's work, so that no clock need run until the returned function is called. */
export function prepareProgram(
  program: Program,
  { stage, instance, seed, timeLimit, parameters = {}, minFixed }: Job,
  send: (progress: Progress) => void,
): (stamp: () => Usage) => Promise<SolverAnswer<unknown>> {
  const isPlain = program.format === "plain";
  const file = join(tmpdir(), isPlain ? "instance.txt" : "instance.json");
  writeFileSync(file, isPlain ? toPlainInstance(instance!) : JSON.stringify(instance));
  const flags = [
    ["seed", smallSeed(seed)],
    ["time-limit", timeLimit],
    ...(stage === "teaching" ? [] : [["problem", stage]]),
    ...(minFixed ? [["min-fixed", minFixed]] : []),
    ...Object.entries(parameters),
  ];
  const [executable, ...args] = [
    ...program.command,
    file,
    ...flags.flatMap(([key, value]) => [`--${key}`, String(value)]),
  ];
  const output = new ProgramOutput(instance!, program.format, send);

  return async (stamp) => {
    const child = spawn(executable, args, {
      cwd: program.folder,
      // Python would hold its output back until it exits, and lose it at a kill.
      env: { PYTHONUNBUFFERED: "1", ...process.env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const sampler = setInterval(stamp, SAMPLE_MILLISECONDS);
    const failure = await new Promise<string | null>((resolve, reject) => {
      const listen = (take: (text: string, usage: Usage) => void) => (text: string) => {
        try {
          take.call(output, text, stamp());
        } catch (error) {
          child.stdout!.pause();
          child.stderr!.pause();
          reject(error);
        }
      };
      const end = (code: number | null, signal: string | null): void =>
        resolve(signal ? `was killed by ${signal}` : code === 0 ? null : `exited with code ${code}`);
      child.stdout!.setEncoding("utf8").on("data", listen(output.hear));
      child.stderr!.setEncoding("utf8").on("data", listen(output.log));
      child.on("error", (error) => resolve(`could not start: ${whyNotStarted(program, error)}`));
      // The turn of the event loop after the timer reads whatever is left in the pipes.
      child.on("exit", (code, signal) => setTimeout(() => setImmediate(end, code, signal), DRAIN_MILLISECONDS).unref());
      child.on("close", end);
    }).finally(() => clearInterval(sampler));

    const lastWords = output.tail.trim().split("\n").slice(-3).join("\n");
    if (failure) throw new Error(`the program ${failure}${lastWords && `; its log ends: ${lastWords.slice(-400)}`}`);
    output.finish(stamp());
    return { solution: null, infeasible: output.infeasible };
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
