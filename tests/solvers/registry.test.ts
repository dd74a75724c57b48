import { expect, test } from "vitest";
import { generate } from "../../solvers/random-instance.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { solveHere } from "../support/instances.js";

test.each(builtInNames("teaching").filter((name) => builtIn("teaching", name)!.parts))(
  "%s asks after exactly the parts that are registered",
  async (name) => {
    const { load, parts } = builtIn("teaching", name)!;
    const asked = new Set<string>();
    const without = Object.assign([], { includes: (part: string) => void asked.add(part) });
    await solveHere(await load(), await generate({ students: 90, seed: 1, classes: 2, mode: "7c3" }), {
      without: without as never,
      effort: 0.2,
    });
    expect([...asked].sort()).toEqual(parts!.toSorted());
  },
);
