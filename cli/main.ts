#!/usr/bin/env node
import yargs from "yargs";
import { hideBin } from "yargs/helpers";
import { InputError, messageOf } from "../instances/support/errors.js";
import { VERSION } from "../instances/support/package.js";
import bench from "./commands/bench.js";
import check from "./commands/check.js";
import classes from "./commands/classes.js";
import compare from "./commands/compare.js";
import exportModel from "./commands/export.js";
import generate from "./commands/generate.js";
import importRoster from "./commands/import.js";
import joint from "./commands/joint.js";
import library from "./commands/library.js";
import merge from "./commands/merge.js";
import plan from "./commands/plan.js";
import report from "./commands/report.js";
import solve from "./commands/solve.js";
import track from "./commands/track.js";
import { EXIT, note } from "./support/output.js";

// A reader such as `head` may close the pipe early. The work goes on, and the exit code still tells how it went.
for (const stream of [process.stdout, process.stderr])
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || stream === process.stderr) return;
    note(`zouban: cannot write to standard output: ${error.message}`);
    process.exitCode = EXIT.badInput;
  });

try {
  await yargs(hideBin(process.argv))
    .scriptName("zouban")
    .usage("$0 <command>\n\nClass planning under China's new college entrance exam: models, heuristics and benchmarks.")
    .command(generate)
    .command(classes)
    .command(solve)
    .command(joint)
    .command(check)
    .command(exportModel)
    .command(bench)
    .command(merge)
    .command(report)
    .command(track)
    .command(compare)
    .command(library)
    .command(importRoster)
    .command(plan)
    .example("$0 bench --suite quick", "The paper's comparison, in about a minute")
    .example("$0 plan roster.xlsx --out my-school", "Plan a school from its roster")
    .epilogue(
      'Run "zouban <command> --help" for its flags.\nExit codes: 0 success; 1 no plan, a failed check or a regression; 2 bad input or usage.',
    )
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .parserConfiguration({ "dot-notation": false, "parse-positional-numbers": false })
    .locale("en")
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns || 100))
    .exitProcess(false)
    .fail((message, error) => {
      // yargs wraps what a flag's parser throws in its own error type.
      throw error && error.name !== "YError"
        ? error
        : new InputError(`${usageFault(message ?? error.message)}\nSee "zouban --help".`);
    })
    .parseAsync();
} catch (error) {
  const isOurs = !(error instanceof InputError);
  note(`zouban: ${messageOf(error)}`);
  if (isOurs)
    note(
      process.env.ZOUBAN_DEBUG
        ? String((error as Error).stack)
        : "This is a fault in zouban. Set ZOUBAN_DEBUG=1 to see where.",
    );
  process.exitCode = isOurs ? EXIT.failure : EXIT.badInput;
}

/** yargs's suggestion for a mistyped command does not say what was typed. */
function usageFault(message: string): string {
  if (message.startsWith("Did you mean")) return `unknown command "${process.argv[2]}". ${message}`;
  return message.startsWith("Not enough non-option")
    ? `"${process.argv[2]}" lacks a file, revision or action; "zouban ${process.argv[2]} --help" shows what it takes`
    : message;
}
