// Runs zouban's commands one after another in one process, since loading one takes longer than most of them run.
import { renameSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { runCommand } from "../../dist/cli/run.js";

for await (const line of createInterface({ input: process.stdin })) {
  const { cwd, env, args, answer } = JSON.parse(line);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) process[stream].write = (text) => Boolean((output[stream] += text));
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.exitCode = 0;
  await runCommand(args);
  writeFileSync(`${answer}.draft`, JSON.stringify({ ...output, status: process.exitCode }));
  renameSync(`${answer}.draft`, answer);
}
