import { expect, test } from "vitest";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { confirmed, solveHere } from "../helpers/instances.js";

test.each(builtInNames("teaching").filter((name) => builtIn("teaching", name)!.parts))(
  "%s asks after exactly the parts that are registered",
  async (name) => {
    const { load, parts } = builtIn("teaching", name)!;
    const asked = new Set<string>();
    const without = Object.assign([], { includes: (part: string) => void asked.add(part) });
    await solveHere(await load(), confirmed("p05-90-312").instance, { without: without as never, effort: 0.2 });
    expect([...asked].sort()).toEqual(parts!.toSorted());
  },
);
