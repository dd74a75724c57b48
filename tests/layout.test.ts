import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

test("no chain of imports leads from a folder back to it", () => {
  const imports = new Map<string, Set<string>>();
  for (const top of ["cli", "reports", "bench", "solvers", "models", "heuristics", "instances"])
    for (const file of readdirSync(top, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"))) {
      const folder = dirname(join(top, file));
      const targets = [...readFileSync(join(top, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(
        ([, path]) => dirname(join(folder, path)),
      );
      imports.set(folder, new Set([...(imports.get(folder) ?? []), ...targets.filter((target) => target !== folder)]));
    }
  expect(imports.get("cli")).toContain(join("cli", "commands"));
  const cyclic = [...imports.keys()].filter((folder) => {
    const reached = new Set(imports.get(folder));
    for (const next of reached) for (const further of imports.get(next) ?? []) reached.add(further);
    return reached.has(folder);
  });
  expect(cyclic).toEqual([]);
});
