import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync, statSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { isBuildFresh } from "../../run/provenance/build-stamp.js";
import { workspace } from "../helpers/cli.js";

const { folder, path } = workspace();

test("a fresh build is left alone whatever the files' times, and an edit makes it stale", () => {
  const { include } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
  for (const entry of [...include, "dist", "scripts", "tsconfig.json", "package.json", "package-lock.json"])
    cpSync(entry, path(entry), { recursive: true });
  utimesSync(path("dist/index.js"), 0, 0);
  // The copy has no compiler, so any attempt to build fails.
  const build = () => spawnSync(process.execPath, [path("scripts/build.js")]).status;
  expect([build(), statSync(path("dist/index.js")).mtimeMs]).toEqual([0, 0]);
  appendFileSync(path("index.ts"), "// edited");
  expect([isBuildFresh(folder), build(), existsSync(path("dist/index.js"))]).toEqual([false, 1, true]);
});
