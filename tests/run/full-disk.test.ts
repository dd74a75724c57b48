// A full temporary folder is our error, and leaves no run that could be reused.
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";

const { path, runAlone, script, write } = workspace();
mkdirSync(path("tmp"));
const FULL = path("full");

/** Once the file `full` exists, no process of ours can write in the temporary folder. */
const preload = write(
  "full.cjs",
  `const fs = require("fs"), real = fs.writeFileSync;
   fs.writeFileSync = (file, ...rest) => {
     const name = typeof file === "number" ? fs.readlinkSync("/proc/self/fd/" + file) : String(file);
     if (name.startsWith(${JSON.stringify(path("tmp"))}) && fs.existsSync(${JSON.stringify(FULL)}))
       throw Object.assign(new Error("no space"), { code: "ENOSPC" });
     return real(file, ...rest);
   };
   require("module").syncBuiltinESMExports();`,
);

test.skipIf(process.platform !== "linux").each([
  [
    "a module hands in a plan, even if it catches every error",
    () =>
      write(
        "module.mjs",
        `import fs from "fs"; export default { kind: "heuristic", solve(_, context) {
           fs.writeFileSync(${JSON.stringify(FULL)}, ""); try { context.reportBound(0); } catch {} return { solution: null }; } };`,
      ),
  ],
  ["a program fails", () => script("program.sh", `#!/bin/sh\ntouch "${FULL}"; exit 1`)],
])("it fills up as %s", (name, solver) => {
  const env = { TMPDIR: path("tmp"), NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const { code, stderr } = runAlone(
    env,
    "bench",
    write("s.json", SMALL),
    "--solver",
    solver(),
    "--cold",
    "--out",
    name,
  );
  expect([existsSync(FULL), code]).toEqual([true, 2]);
  expect(stderr).toContain(`${path("tmp")}: cannot write to the temporary folder: the disk is full`);
  expect(readdirSync(path(name, "runs"))).toEqual([]);
  rmSync(FULL);
});
