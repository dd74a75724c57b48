import { utils, write as writeWorkbook } from "@e965/xlsx";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseInstance } from "../../instances/formats/instance-format.js";
import { InputError } from "../../instances/support/errors.js";
import { equipRoster } from "../../schools/equip.js";
import { parseRoster } from "../../schools/rosters/read-roster.js";
import { readSubjects } from "../../schools/rosters/subject-names.js";

const EXPECTED = [
  ["007", "01班", "physics,chemistry,biology"],
  ["008", "01班", "physics,biology,geography"],
  ["010", "高二(3)班", "politics,history,geography"],
];
const CLEAN = "学号,班级,选科\n007,01班,物化生\n008,01班,物生地\n010,高二(3)班,政史地\n";

const read = (content: string | Buffer, options = {}) => parseRoster(Buffer.from(content), "f", options);
const studentsOf = async (content: string | Buffer, options = {}) =>
  (await read(content, options)).students.map((student) => [student.id, student.class, student.subjects.join()]);

function workbook(
  sheets: Record<string, unknown[][]>,
  adjust = (sheet) => sheet,
  bookType: "xlsx" | "xls" = "xlsx",
): Buffer {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, adjust(utils.aoa_to_sheet(rows)), name);
  return writeWorkbook(book, { type: "buffer", bookType });
}
const GRID = CLEAN.trim()
  .split("\n")
  .map((line) => line.split(","));

/** The inverse of the platform's own decoder, over the two-byte range. */
function gb18030(text: string): Buffer {
  const decoder = new TextDecoder("gb18030");
  const codes = new Map<string, number[]>();
  for (let lead = 0xb0; lead < 0xf8; lead++)
    for (let trail = 0xa1; trail < 0xff; trail++) codes.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
  return Buffer.from([...text].flatMap((letter) => codes.get(letter) ?? letter.charCodeAt(0)));
}

describe("one roster, saved in many ways", () => {
  test.each([
    ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
    ["UTF-16 with tabs", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
    ["GB18030", gb18030(CLEAN)],
    ["semicolons after Excel's hint", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["full-width commas", CLEAN.replaceAll(",", "，")],
    ["spaces", CLEAN.replaceAll(",", "  ")],
    [
      "titles, gaps, repeated headings and a total",
      `选科统计表\n,,\n${CLEAN.replace("010", "\n学号,班级,选科\n010")}合计,3,\n制表人：教务处\n`,
    ],
    [
      "padding and protected zeros",
      CLEAN.replace("007", '="007"').replace("008", "'008").replace("010,", " 010\u00a0, "),
    ],
    ["unquoted commas among the subjects", CLEAN.replace("物化生", "物理,化学,生物,")],
    [
      "English",
      'Student ID,Class,Subjects\n007,01班,"Physics, Chemistry and Biology"\n008,01班,GEO/bio/phy\n010,高二(3)班,History+Political Science+Geography',
    ],
    [
      "unrelated columns",
      "序号,*学籍号(必填),考生类型,行政班,物理,科目组合\n1,007,应届,01班,88,物化生\n2,008,往届,01班,70,物生地\n3,010,应届,高二(3)班,,政史地",
    ],
    [
      "a column for each choice",
      "考号,班级,首选,选科1,选科2\n007,01班,物理,化学,生物学\n008,01班,物理,生物,地理\n010,高二(3)班,历史,思想政治,地理",
    ],
    [
      "a combination and its parts",
      "学号,班级,组合,选科1,选科2,选科3\n007,01班,物化生,物,化,生\n008,01班,,物,生,地\n010,高二(3)班,政史地,,,",
    ],
    [
      "marks",
      "学号,班级,物理,化学,生物,政治,历史,地理\n007,01班,1,√,是,0,×,\n008,01班,1,,1,,,1\n010,高二(3)班,,,,Y,历史,✓",
    ],
    [
      "two rows of headings",
      "学号,班级,选考科目,,,,,\n,,物,化,生,政,史,地\n007,01班,x,x,x,,,\n008,01班,x,,x,,,x\n010,高二(3)班,,,,x,x,x",
    ],
    [
      "a row for each subject",
      "学号,班级,科目\n007,01班,物理\n,,化学\n008,01班,物理\n007,01班,生物\n008,01班,生物\n008,01班,地理\n010,高二(3)班,政治\n010,,历史\n010,,地理",
    ],
    ["a heading that we do not know", CLEAN.replace("选科", "志愿")],
    ["xlsx, beside a sheet of notes", workbook({ 说明: [["每人选三科"]], 名单: GRID })],
    ["the old xls format", workbook({ 名单: GRID }, undefined, "xls")],
    [
      "xlsx with formatted numbers and a merged class",
      workbook(
        {
          名单: [
            GRID[0],
            [{ t: "n", v: 7, z: "000" }, "01班", "物化生"],
            [{ t: "n", v: 8, z: "000" }, null, "物生地"],
            GRID[3],
          ],
        },
        (sheet) => ({ ...sheet, "!merges": [utils.decode_range("B2:B3")] }),
      ),
    ],
  ])("%s", async (_, content) => expect(await studentsOf(content)).toEqual(EXPECTED));
});

test.each([
  ["生化物", "biology chemistry physics"],
  ["地生物", "geography biology physics"],
  ["语数外生物政", "biology physics politics"],
  ["政生历", "politics biology history"],
  ["物理·化学·通用技术", "physics chemistry technology"],
  ["物选、化选、地理A", "physics chemistry geography"],
  ["历史生物学思想政治", "history biology politics"],
  ["生物化学", "biology chemistry"],
  ["生物+化", "biology chemistry"],
  ["历史地", "history geography"],
])("%s is %s", (cell, subjects) =>
  expect(readSubjects(cell)).toEqual({ subjects: subjects.split(" "), unknown: null }),
);

test("bad rows are listed together, by line and cause", async () => {
  const rows =
    '学号,姓名,选科,首选\n1,"two\nlines",物化,\n\n2,b,物化音,\n1,c,物化生,\n,d,物化生,\n5,e,物物生,\n6,f,物化生,历史\n1.2E+17,g,物化生,\n8,h,,';
  await expect(read(rows)).rejects.toThrow(
    [
      "f has 8 faults:",
      "line 2: 2 subjects (physics and chemistry); expected three",
      'line 5: unknown subject "音" in "物化音"',
      'line 6: the id "1" repeats that of line 2',
      "line 7: no student id",
      "line 8: physics is chosen twice",
      "line 9: the columns disagree: physics+chemistry+biology against history",
      "line 10: a spreadsheet has rounded the id to 1.2E+17; format the column as text and enter it again",
      "line 11: no subjects; expected three",
    ].join("\n  "),
  );
});

test("what is ambiguous is refused until a flag settles it", async () => {
  const twoSheets = workbook({ 一班: GRID, 二班: GRID });
  await expect(read(twoSheets)).rejects.toThrow("choose one with --sheet");
  expect(await studentsOf(twoSheets, { sheet: "二班" })).toEqual(EXPECTED);

  const twoClasses = CLEAN.replace("选科", "选科,班别").replace("物化生", "物化生,9");
  await expect(read(twoClasses)).rejects.toThrow("choose one with --class-column");
  expect(await studentsOf(twoClasses, { classColumn: "班级" })).toEqual(EXPECTED);

  const headless = CLEAN.slice(CLEAN.indexOf("\n") + 1);
  await expect(read(headless)).rejects.toThrow("--subject-columns");
  expect(await studentsOf(headless, { idColumn: "A", classColumn: "2", subjectColumns: ["C"] })).toEqual(EXPECTED);

  const western = Buffer.from("id,name,subjects\n1,Müller,physics+chemistry+biology", "latin1");
  await expect(read(western)).rejects.toThrow("--encoding");
  expect((await read(western, { encoding: "windows-1252" })).students[0].name).toBe("Müller");
});

test("whatever is inferred or passed over is noted", async () => {
  const { students, notes } = await read(
    "姓名,班级,选科,备注\n甲,高二(1)班,物化生,\n乙,高二（1）班,物化生,\n丙,未分班,政史地,\n合计,,3,",
  );
  expect(students.map((student) => student.class)).toEqual(["高二(1)班", "高二(1)班", undefined]);
  expect(notes.join("\n")).toMatch(/Line 5 .* passed over[^]*no student ids[^]*taken for one class/);
});

test("head-counts become students, within the limit", async () => {
  expect(await studentsOf("class,combination,count\n1,物化生,2\n,政史地,1\n1,物化地,0")).toEqual([
    ["S1", "1", "physics,chemistry,biology"],
    ["S2", "1", "physics,chemistry,biology"],
    ["S3", undefined, "politics,history,geography"],
  ]);
  await expect(read("组合,人数\n物化生,2.5")).rejects.toThrow('line 2: the count "2.5"');
  await expect(read("组合,人数\n物化生,99999999999")).rejects.toThrow("past the limit");
});

describe("fuzzing gives a valid instance or a refusal", () => {
  async function outcomeOf(content: Buffer) {
    try {
      parseInstance(equipRoster("f", (await read(content)).students, {}, false), "f");
      return "read";
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return "refused";
    }
  }

  test.each([
    ["text", Buffer.from(CLEAN), 1500],
    ["a workbook", workbook({ 名单: GRID }), 250],
    ["an old workbook", workbook({ 名单: GRID }, undefined, "xls"), 100],
  ])("for damaged %s", async (_, bytes, numRuns) => {
    const outcomes = new Set();
    const damage = fc.asyncProperty(
      fc.nat(bytes.length),
      fc.uint8Array({ maxLength: 4 }),
      fc.nat(4),
      async (at, junk, cut) => {
        outcomes.add(await outcomeOf(Buffer.concat([bytes.subarray(0, at), junk, bytes.subarray(at + cut)])));
      },
    );
    await fc.assert(damage, { seed: 4, numRuns });
    expect(outcomes).toContain("refused");
  });

  test("for grids of likely words", async () => {
    const words = [
      "",
      "",
      "学号",
      "姓名",
      "班级",
      "选科",
      "首选",
      "人数",
      "物理",
      "化学",
      "生物",
      "地理",
      "物化生",
      "政史地",
      "1",
      "2",
      "√",
      '"',
      "合计",
      "__proto__",
    ];
    const grids = fc.array(fc.array(fc.constantFrom(...words), { maxLength: 6 }), { maxLength: 5 });
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(grids, async (rows) => void outcomes.add(await outcomeOf(Buffer.from(rows.join("\n"))))),
      { seed: 5, numRuns: 2500 },
    );
    expect(outcomes.size).toBe(2);
  });
});
