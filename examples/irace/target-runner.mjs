#!/usr/bin/env node
// irace calls this with CONFIGURATION INSTANCE_ID SEED INSTANCE key=value..., and reads one cost from it.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { solve } from "zouban";

const SOLVER = process.env.SOLVER ?? fileURLToPath(new URL("../anneal", import.meta.url));
const TIME_LIMIT = 5;
/** Not infinity, for which irace would drop the configuration at once. */
const WITHOUT_A_PLAN = 1e9;

const [, , seed, file, ...parameters] = process.argv.slice(2);
const result = await solve(JSON.parse(readFileSync(file, "utf8")), {
  solver: `${SOLVER}[${parameters.join()}]`,
  seed: Number(seed),
  timeLimit: TIME_LIMIT,
});
if (result.errors.length > 0) throw new Error(result.errors.join("\n"));
console.log(result.objective ?? WITHOUT_A_PLAN);
