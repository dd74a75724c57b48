import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const IMPORTS = (JSON.parse(readFileSync("tsconfig.json", "utf8")).include as string[])
  .filter((entry) => !entry.endsWith(".ts"))
  .flatMap((top) => readdirSync(top, { recursive: true, encoding: "utf8" }).map((name) => join(top, name)))
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)].map(([, path]) => [
      file,
      join(dirname(file), `${path}.ts`),
    ]),
  );

test.each([
  ["file", (file: string) => file],
  ["folder", dirname],
])("no chain of imports leads from a %s back to it", (_, unitOf) => {
  const edges = IMPORTS.map((pair) => pair.map(unitOf)).filter(([from, to]) => from !== to);
  const targetsOf = (unit: string) => edges.filter(([from]) => from === unit).map(([, to]) => to);
  expect(edges.length).toBeGreaterThan(100);
  const cyclic = [...new Set(edges.map(([from]) => from))].filter((unit) => {
    const reached = new Set(targetsOf(unit));
    for (const next of reached) for (const further of targetsOf(next)) reached.add(further);
    return reached.has(unit);
  });
  expect(cyclic).toEqual([]);
});
