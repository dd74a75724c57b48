import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { schoolLabelsIn } from "../../schools/handout/labels.js";
import { handoutPage } from "../../schools/handout/page.js";
import { weekSheets } from "../../schools/handout/weeks.js";
import { workbookOf } from "../../schools/handout/workbook-file.js";
import { range } from "../../support/arrays.js";
import { speaking } from "../../support/wording.js";
import { hasBrowser, overflowOf, sheetsOf, visit } from "../helpers/browser.js";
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

/** Three classes of 60. In most lessons the first scatters over eight rooms, the second over two, and the third stays whole. */
const SCATTERED = (() => {
  const students = range(180).map((i) => ({ id: `S${i}`, name: `欧阳学生${i}`, class: `高二(${1 + (i % 3)})班` }));
  const rooms = range(8).map((r) => ({ id: `高二(${r + 1})班`, name: `明德教学楼${301 + r}` }));
  const lessons = range(40).flatMap((time) => {
    const slot = time % 9;
    const roomOf = (i: number) => (slot > 5 || i % 3 === 2 ? i % 3 : (Math.floor(i / 3) + slot) % (i % 3 ? 2 : 8));
    return rooms
      .map(({ id }, r) => ({
        ...lesson(
          1 + (time % 5),
          1 + Math.floor(time / 5),
          "chemistry",
          `chemistry teacher ${r}`,
          id,
          students.flatMap((one, i) => (roomOf(i) === r ? one.id : [])),
        ),
        ...(slot > 5
          ? { round: "compulsory", subject: "mathematics" }
          : { round: slot > 2 ? "others" : "electives", slot: 1 + (slot % 3) }),
      }))
      .filter((one) => one.students.length > 0);
  });
  return { ...WEEK, rooms, students, lessons };
})();

const CHANGES = {
  isLeast: true,
  entries: [
    {
      kind: "changed",
      id: "S0",
      who: "王小明",
      before: `A: ${"物理 东101, ".repeat(20)}化学 东101`,
      after: `A: ${"物理 东101, ".repeat(20)}历史 东102`,
    },
    { kind: "teacher", id: "A", who: "东101", before: "李老师", after: HOSTILE },
  ],
};

let pages = 0;
const pageOf = (file, language = "zh", changes?) => {
  const electives = { instance: SMALL, plan: SMALL_PLAN, status: "optimal", bound: 2 };
  const handout = { electives, assumptions: [], changes, timetable: { file, error: null, waived: [] } };
  return write(`${pages++}.html`, handoutPage(handout, language));
};
const captionOn = (page) => page.locator("#timetable caption").innerText();
const expectCaption = (page, text: string) => expect.poll(() => captionOn(page), { timeout: 20_000 }).toContain(text);

describe.skipIf(!hasBrowser)("the page", () => {
  test("finds a student or a teacher by name, on a phone and offline, and says where to go", async () => {
    const mishaps = await visit(pageOf(WEEK), 360, async (page) => {
      const cell = (day: number, period: number) =>
        page
          .locator(`#timetable tbody tr:nth-child(${period}) td`)
          .nth(day - 1)
          .innerText();
      expect(await cell(2, 3)).toMatch(/物理 → 东102 \(1\)\n历史 <\/script>/);
      expect(await page.locator(".who").allInnerTexts()).toContain("物理 → 东102 · 李老师 · 周二 3: 王小明");
      await page.fill("#find", "王小明");
      expect([await captionOn(page), await cell(2, 3), await cell(5, 8), await page.innerText("#shown .note")]).toEqual(
        ["学生 · 王小明 · S0 · A", "物理\n东102", "化学\n东101", "本班教室是 东101。着色的课要去其他教室上。"],
      );
      await page.fill("#find", "王 小");
      expect(await captionOn(page)).toContain("S1");
      await page.getByRole("button", { name: "王小明" }).click();
      expect(await captionOn(page)).toContain("S0");
      await page.fill("#find", "李老");
      expect([await cell(5, 8), await cell(2, 3)]).toEqual(["化学\nA\n东101", "物理\nA、B\n东102"]);
      await page.fill("#find", "onerror");
      expect([await captionOn(page), await page.locator("img").count(), await overflowOf(page)]).toEqual([
        expect.stringContaining(HOSTILE),
        0,
        0,
      ]);
      await page.fill("#find", "无此人");
      expect([await page.isVisible("#timetable"), await page.innerText("#found")]).toEqual([false, "没有找到。"]);
    });
    expect(mishaps).toEqual([]);
  });

  test("keeps the chosen week through a reload, Back and a bookmark", async () => {
    const mishaps = await visit(pageOf(WEEK), 1280, async (page) => {
      await page.locator("#find").pressSequentially("王小明");
      const bookmark = await page.evaluate("location.href");
      await page.reload();
      await expectCaption(page, "王小明");
      await page.getByRole("button", { name: "东102" }).click();
      await expectCaption(page, "班级 · 东102");
      await page.goBack();
      await expectCaption(page, "王小明");
      await page.goBack();
      await expectCaption(page, "班级 · 东101");
      await page.goto(bookmark);
      await expectCaption(page, "王小明");
      // A student who has since left must not be shown somebody else's week.
      await page.goto(bookmark.replace("S0", "S99"));
      await expect.poll(() => page.innerText("#more")).toBe("没有找到。");
      expect(await page.isVisible("#timetable")).toBe(false);
    });
    expect(mishaps).toEqual([]);
  });

  test("shows a class's week legibly beneath its many matches, and prints any week on one sheet", async () => {
    await visit(pageOf(SCATTERED, "en"), 360, async (page) => {
      await page.fill("#find", "高二(1)");
      const size = await page
        .locator("#timetable td")
        .first()
        .evaluate((cell) => cell.computedStyleMap().get("font-size").value);
      expect([size, await page.innerText("#more"), await overflowOf(page)]).toEqual([
        12,
        expect.stringContaining("60 of 61"),
        0,
      ]);
      expect((await page.locator("#timetable").boundingBox())!.y).toBeLessThan(400);
      for (const name of ["高二(1)班", "高二(2)班", "高二(3)班", "chemistry teacher 1", "明德教学楼305", "S7"]) {
        await page.fill("#find", name);
        expect([name, await sheetsOf(page)]).toEqual([name, 1]);
      }
    });
  });

  test("shows each class under its name where scripts are off, with no search box, and prints a sheet for each", async () => {
    const check = async (page) => {
      const captions = await page.locator("#week caption").all();
      const boxes = await Promise.all(captions.map((caption) => caption.boundingBox()));
      expect([
        boxes.map(({ x, width }) => x >= -1 && x + width <= 361),
        await page.isVisible("#find"),
        await sheetsOf(page),
      ]).toEqual([[true, true, true], false, 3]);
    };
    await visit(pageOf(SCATTERED, "en"), 360, check, false);
  });

  test.each([360, 1280])("leads with the changes, which fit %i pixels, are marked, and print", async (width) => {
    const mishaps = await visit(pageOf(WEEK, "zh", CHANGES), width, async (page) => {
      const [first, now] = [page.locator("h1 + section"), page.locator("#changes td:last-child").first()];
      const { x, width: own } = (await now.boundingBox())!;
      expect([await first.getAttribute("id"), x + own <= width, await overflowOf(page)]).toEqual(["changes", true, 0]);
      expect([await page.locator("del").allInnerTexts(), await page.locator("ins").allInnerTexts()]).toEqual([
        ["化学 东101", "李老师"],
        ["历史 东102", HOSTILE],
      ]);
      expect(await sheetsOf(page)).toBe(2);
      await page.fill("#find", "王小明");
      expect(await sheetsOf(page)).toBe(1);
      await page.evaluate("window.print = () => {}");
      await page.click("#print");
      await page.emulateMedia({ media: "print" });
      expect([await page.isVisible("#changes"), await page.isVisible("#week")]).toEqual([true, false]);
    });
    expect(mishaps).toEqual([]);
  });
});

test("printed pages end between timetables, and are no taller than A4 at their width", async () => {
  const parts = unzipSync(await workbookOf(weekSheets(WEEK, schoolLabelsIn("zh"), speaking("zh"))));
  const sheets = range(4).map((i) => strFromU8(parts[`xl/worksheets/sheet${i + 1}.xml`]));
  const figures = (xml: string, pattern: RegExp) => [...xml.matchAll(pattern)].map(([, figure]) => Number(figure));
  // A timetable is a title, the days, eight periods and a note. Class A has three lines of names too.
  expect(sheets.map((xml) => figures(xml, /<brk id="(\d+)"/g))).toEqual([[14], [], [], [44, 88, 132]]);
  for (const xml of sheets) {
    const total = (values: number[]) => values.reduce((a, b) => a + b);
    const height = total(figures(xml, / ht="([\d.]+)"/g).slice(0, figures(xml, /<brk id="(\d+)"/g)[0]));
    const width = 5.25 * total(figures(xml, / width="([\d.]+)"/g));
    expect(xml).toMatch(/fitToPage="1".*paperSize="9" fitToWidth="1"/s);
    expect(height / width).toBeLessThan(xml.includes("landscape") ? 190 / 277 : 277 / 190);
  }
});
