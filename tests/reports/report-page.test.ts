import { expect, test } from "vitest";
import { instanceOf } from "../../instances/library/entry.js";
import { storedSuite } from "../../instances/library/library.js";
import { looksOf } from "../../reports/render/chart.js";
import { hasBrowser, overflowOf, visit } from "../helpers/browser.js";
import { workspace } from "../helpers/cli.js";

const { path, run, script, write } = workspace();

test.skipIf(!hasBrowser)(
  "a report leads with its findings and plots, and fits a wide screen and a narrow one",
  async () => {
    const files = storedSuite("tuning")
      .entries.filter(({ name }) => /^t3[34]/.test(name))
      .map((entry) => write(`${entry.name}.json`, instanceOf(entry)));
    const idle = ["a", "b", "c", "d"].map((name) => script(`solver-${name}.sh`, `#!/bin/sh\n# ${name}`));
    run("bench", ...files, ...idle.flatMap((file) => ["--solver", file]), "--runs", "1", "--out", "out");
    const mishaps = await visit(path("out", "report.html"), 1280, async (page) => {
      const topOf = async (selector: string) => (await page.locator(selector).first().boundingBox())!.y;
      const tops = [
        await topOf("#findings"),
        await topOf("svg"),
        await topOf("#performance-profiles"),
        await topOf("table"),
      ];
      expect(tops).toEqual(tops.toSorted((a, b) => a - b));
      expect(await page.locator("#families .scroll").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
      await page.setViewportSize({ width: 360, height: 800 });
      expect(await overflowOf(page)).toBe(0);
      const name = page.locator("#comparison tbody td").first();
      await page.locator("#comparison .scroll").evaluate((box) => (box.scrollLeft = 500));
      expect((await name.boundingBox())!.x).toBeGreaterThanOrEqual(0);
    });
    expect(mishaps).toEqual([]);
  },
);

test("no two of forty series look alike, and the first five differ in colour, shape and dash", () => {
  const looks = [...looksOf(Array.from({ length: 40 }, (_, i) => `s${i}`)).values()];
  for (const mark of ["symbol", "dash"]) expect(new Set(looks.map((look) => look.colour + look[mark])).size).toBe(40);
  for (const part of ["colour", "symbol", "dash"])
    expect(new Set(looks.slice(0, 5).map((look) => look[part])).size).toBe(5);
});
