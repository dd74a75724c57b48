import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { schoolLabelsIn } from "../../schools/handout/labels.js";
import { handoutPage } from "../../schools/handout/page.js";
import { weekSheets } from "../../schools/handout/weeks.js";
import { workbookOf } from "../../schools/handout/workbook-file.js";
import { range } from "../../support/arrays.js";
import { speaking } from "../../support/wording.js";
import { hasBrowser, overflowOf, visit } from "../helpers/browser.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { write } = workspace();
const HOSTILE = '</script><img src="x" onerror="throw 1"><!--';
const lesson = (day, period, subject, teacher, room, students) => ({
  day,
  period,
  subject,
  round: "electives",
  teacher,
  room,
  students,
});
const WEEK = {
  version: 1,
  days: ["周一", "周二", "周三", "周四", "周五"],
  periods: 8,
  rooms: [
    { id: "A", name: "东101" },
    { id: "B", name: "东102" },
  ],
  students: ["王小明", "王小", HOSTILE, ...range(27).map((i) => `学生${i}`)].map((name, i) => ({
    id: `S${i}`,
    name,
    class: i % 2 ? "B" : "A",
  })),
  lessons: [
    lesson(2, 3, "physics", "李老师", "B", ["S0", "S1"]),
    lesson(2, 3, "history", HOSTILE, "A", ["S2"]),
    lesson(5, 8, "chemistry", "李老师", "A", ["S0", "S2"]),
  ],
};

test.skipIf(!hasBrowser)("on a phone and offline, the page finds a student or a teacher by name", async () => {
  const electives = { instance: SMALL, plan: SMALL_PLAN, status: "optimal", bound: 2 };
  const file = write(
    "plan.html",
    handoutPage({ electives, assumptions: [], timetable: { file: WEEK, error: null, waived: [] } }, "zh"),
  );
  const mishaps = await visit(file, 360, async (page) => {
    const cell = (day: number, period: number) =>
      page
        .locator(`#timetable tbody tr:nth-child(${period}) td`)
        .nth(day - 1)
        .innerText();
    const caption = () => page.locator("#timetable caption").innerText();
    expect(await cell(2, 3)).toMatch(/物理 → 东102 \(1\)\n历史 <\/script>/);
    await page.fill("#find", "王小明");
    expect([await caption(), await cell(2, 3), await cell(5, 8)]).toEqual([
      "学生 · 王小明 · S0 · A",
      "物理\n东102",
      "化学",
    ]);
    await page.fill("#find", "王 小");
    expect(await caption()).toContain("S1");
    await page.getByRole("button", { name: "王小明" }).click();
    expect(await caption()).toContain("S0");
    await page.fill("#find", "李老");
    expect(await cell(5, 8)).toBe("化学\n东101");
    await page.fill("#find", "onerror");
    expect([await caption(), await page.locator("img").count(), await overflowOf(page)]).toEqual([
      expect.stringContaining(HOSTILE),
      0,
      0,
    ]);
    await page.fill("#find", "无此人");
    expect([await page.isVisible("#timetable"), await page.innerText("#found")]).toEqual([false, "没有找到。"]);
  });
  expect(mishaps).toEqual([]);
});

test("printed pages end between timetables, and are no taller than A4 at their width", async () => {
  const parts = unzipSync(await workbookOf(weekSheets(WEEK, schoolLabelsIn("zh"), speaking("zh"))));
  const sheets = range(4).map((i) => strFromU8(parts[`xl/worksheets/sheet${i + 1}.xml`]));
  const figures = (xml: string, pattern: RegExp) => [...xml.matchAll(pattern)].map(([, figure]) => Number(figure));
  // A timetable is a title, the days, eight periods and a gap.
  expect(sheets.map((xml) => figures(xml, /<brk id="(\d+)"/g))).toEqual([[11], [], [], [44, 88, 132]]);
  for (const xml of sheets) {
    const total = (values: number[]) => values.reduce((a, b) => a + b);
    const height = total(figures(xml, / ht="([\d.]+)"/g).slice(0, figures(xml, /<brk id="(\d+)"/g)[0]));
    const width = 5.25 * total(figures(xml, / width="([\d.]+)"/g));
    expect(xml).toMatch(/fitToPage="1".*paperSize="9" fitToWidth="1"/s);
    expect(height / width).toBeLessThan(xml.includes("landscape") ? 190 / 277 : 277 / 190);
  }
});
