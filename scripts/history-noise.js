// Measures this machine's noise for docs/history.md, after `npm run build`, with nothing else running: node scripts/history-noise.js
// It tracks a range of commits that all hold the same solver, and stores each one's time on each instance beside the reference's.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { mean } from "simple-statistics";

const COMMITS = 100;
const folder = mkdtempSync(join(tmpdir(), "zouban-noise-"));
const run = (program, ...args) => execFileSync(program, args, { cwd: folder, stdio: ["ignore", "ignore", 2] });

// Our `vns` as a module, so that the noise of compiling JavaScript is in it.
const search = JSON.stringify(pathToFileURL("dist/solvers/teaching/searches.js").href);
writeFileSync(
  join(folder, "solver.mjs"),
  `import { vnsBest as solve } from ${search};\nexport default { kind: "heuristic", solve };`,
);
run("git", "init", "--quiet");
run("git", "add", ".");
for (let i = 0; i < COMMITS; i++)
  run(
    "git",
    "-c",
    "user.name=noise",
    "-c",
    "user.email=noise@example.invalid",
    "commit",
    "--allow-empty",
    "-m",
    `${i}`,
  );
const flags = "track --range HEAD --solver ./solver.mjs --suite quick --runs 3 --history history.jsonl";
run(process.execPath, resolve("dist/cli/main.js"), ...flags.split(" "));

const entries = readFileSync(join(folder, "history.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const rows = entries.flatMap(({ results }, commit) =>
  results.map(({ instance, runs, referenceSeconds }) =>
    [commit, instance, mean(runs.map((one) => one.cpuSeconds)).toFixed(5), referenceSeconds.toFixed(5)].join(),
  ),
);
writeFileSync(
  "docs/studies/noise.csv",
  [`# machine: ${entries[0].machine}`, "commit,instance,seconds,referenceSeconds", ...rows, ""].join("\n"),
);
rmSync(folder, { recursive: true });
