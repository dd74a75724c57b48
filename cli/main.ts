#!/usr/bin/env node
import { runCommand } from "./run.js";
import { EXIT, note } from "./support/output.js";

// A reader such as `head` may close the pipe early. The work goes on, and the exit code still tells how it went.
for (const stream of [process.stdout, process.stderr])
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || stream === process.stderr) return;
    note(`zouban: cannot write to standard output: ${error.message}`);
    process.exitCode = EXIT.badInput;
  });

await runCommand(process.argv.slice(2));
