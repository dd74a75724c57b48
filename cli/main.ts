#!/usr/bin/env node
import { launchAhead } from "../run/harness/launch.js";
import { EXIT, note } from "./support/output.js";

// A reader such as `head` may close the pipe early. The work goes on, and the exit code still tells how it went.
for (const stream of [process.stdout, process.stderr])
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || stream === process.stderr) return;
    note(`zouban: cannot write to standard output: ${error.message}`);
    process.exitCode = EXIT.badInput;
  });

const args = process.argv.slice(2);
if (process.env.ZOUBAN_DEBUG) process.setSourceMapsEnabled(true);
// These make one run. Its worker can start while this process loads the command.
if (/^(solve|joint|classes)$/.test(args[0]) && !args.some((arg) => /^(--runs|--cold|--help|-h)\b/.test(arg)))
  launchAhead(!args.some((arg) => arg.startsWith("--solver")));
await (await import("./run.js")).runCommand(args);
