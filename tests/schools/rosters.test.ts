import { utils } from "@e965/xlsx";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseInstance } from "../../instances/formats/instance-format.js";
import { equipRoster } from "../../schools/reading/equip.js";
import { parseRoster } from "../../schools/reading/rosters/read-roster.js";
import { readSubjects } from "../../schools/reading/tables/subject-names.js";
import { groupBy } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { gb18030, workbook } from "../helpers/tables.js";

const EXPECTED = [
  ["007", "01班", "physics,chemistry,biology"],
  ["008", "01班", "physics,biology,geography"],
  ["010", "高二(3)班", "politics,history,geography"],
];
const CLEAN = "学号,班级,选科\n007,01班,物化生\n008,01班,物生地\n010,高二(3)班,政史地\n";

const read = (content: string | Buffer, options = {}) => parseRoster(Buffer.from(content), "f", options);
const studentsOf = async (content: string | Buffer, options = {}) =>
  (await read(content, options)).students.map((student) => [student.id, student.class, student.subjects.join()]);

const GRID = CLEAN.trim()
  .split("\n")
  .map((line) => line.split(","));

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
      "a web page saved as xls",
      gb18030(`<html><body><table>${GRID.map((row) => `<tr><td>${row.join("</td><td>")}</td></tr>`).join("")}</table>`),
    ],
    ["Excel's XML saved as xls", workbook({ 名单: GRID }, undefined, "xlml")],
    [
      "a form's questions",
      CLEAN.replace("学号,班级,选科", "Q1. 请填写你的学号,2、您所在的班级（必填）,3、你打算选哪三门？").replace(
        "物化生",
        "A.物理┋B.化学┋C.生物",
      ),
    ],
    [
      "a form's answer under each subject",
      "学号,班级,3、选科(物理),3、选科(化学),3、选科(生物),3、选科(政治),3、选科(历史),3、选科(地理)\n007,01班,1,1,1,0,0,0\n008,01班,1,0,1,0,0,1\n010,高二(3)班,0,0,0,1,1,1",
    ],
    [
      "选考 and 学考 as marks",
      "学号,班级,物理,化学,生物,政治,历史,地理\n007,01班,选考,选考,选考,学考,学考,学考\n008,01班,首选,学考,再选,学考,学考,再选\n010,高二(3)班,学考,学考,学考,选考,选考,选考",
    ],
    [
      "scores and ranks",
      "考号,班级,语文,物理成绩,物理排名,化学成绩,生物成绩,政治成绩,历史成绩,地理成绩,总分\n007,01班,99,61.5,2,70,缺考,,,,400\n008,01班,98,77,1,,65,,,80,410\n010,高二(3)班,97,0,,0,0,66,71,75,420",
    ],
    [
      "grades in all six beside a combination",
      "学号,班级,选科,物理,化学,生物,政治,历史,地理\n007,01班,物化生,A,B,A,C,C,B\n008,01班,物生地,A,B,A,C,C,B\n010,高二(3)班,政史地,A,B,A,C,C,B",
    ],
    ["classes under a heading that says nothing", CLEAN.replace("班级", "单位")],
    ["headings that all say nothing", CLEAN.replace("学号,班级,选科", "XH,BJ,XK")],
    [
      "a head teacher beside the class",
      "学号,班主任,班内名次,行政班名称,选科\n007,甲,1,01班,物化生\n008,甲,2,01班,物生地\n010,乙,1,高二(3)班,政史地",
    ],
    [
      "a title for each class",
      "班级：01班,,班主任：甲\n学号,选科\n007,物化生\n008,物生地\n\n高二(3)班选科名单\n学号,选科\n010,政史地",
    ],
    ["titles with no headings between", "学号,选科\n01班\n007,物化生\n008,物生地\n高二(3)班\n010,政史地"],
    [
      "classes side by side, under their titles",
      "01班,,,高二(3)班,\n学号,选科,,学号,选科\n007,物化生,,010,政史地\n008,物生地,,,",
    ],
    ["a ditto mark", CLEAN.replace("008,01班", "008,同上")],
    [
      "a sheet for each class, beside their totals",
      workbook({
        统计: [
          ["组合", "人数"],
          ["物化生", 1],
          ["物生地", 1],
          ["政史地", 1],
        ],
        "01班": [
          ["学号", "选科"],
          ["007", "物化生"],
          ["008", "物生地"],
        ],
        "高二(3)班": [
          ["选科", "学号"],
          ["政史地", "010"],
        ],
      }),
    ],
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
  expect(readSubjects(cell)).toMatchObject({ subjects: subjects.split(" "), unknown: null }),
);

test("far too many students are refused before any is read", async () => {
  const rows = Array.from({ length: 60_001 }, (_, i) => `${i},物化生`);
  await expect(read(["学号,组合", ...rows].join("\n"))).rejects.toThrow(
    /60001 rows hold more students than the limit of 50000/,
  );
});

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
  expect(await studentsOf(headless)).toEqual(EXPECTED);
  await expect(read(headless.replaceAll("\n", ",物化生\n"))).rejects.toThrow("--subject-columns");
  await expect(read("甲一,1,物化生\n乙二,1,物化生\n丙三,2,物化地\n丁四,2,政史地")).rejects.toThrow("--class-column");
  await expect(read("组合,一模,二模\n物化生,40,42\n政史地,30,28")).rejects.toThrow("--count-column");
  expect(await studentsOf(headless, { idColumn: "A", classColumn: "2", subjectColumns: ["C"] })).toEqual(EXPECTED);

  const western = Buffer.from("id,name,subjects\n1,Müller,physics+chemistry+biology", "latin1");
  await expect(read(western)).rejects.toThrow("--encoding");
  expect((await read(western, { encoding: "windows-1252" })).students[0].name).toBe("Müller");
});

test.each(["学号,选科\n#1,物化生\n#2,物化", "学号,XM,选科\n1,王芳,物化生\n,李强,\n3,张敏,物化生"])(
  "a row that looks like a student is never passed over: %j",
  (content) => expect(read(content)).rejects.toThrow("line 3"),
);

test("whatever is inferred or passed over is noted", async () => {
  const { students, notes } = await read(
    "姓名,班级,选科,备注\n甲,高二(1)班,物化生,\n乙,高二（1）班,物化生,\n丙,未分班,政史地,\n合计,,3,",
  );
  expect(students.map((student) => student.class)).toEqual(["高二(1)班", "高二(1)班", undefined]);
  expect(notes.join("\n")).toMatch(/Line 5 .* passed over[^]*taken for one class[^]*no student ids/);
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

describe("a table of head-counts", () => {
  const tally = async (content: string, options = {}) =>
    [...groupBy((await read(content, options)).students, (student) => `${student.class ?? "-"} ${student.subjects[0]}`)]
      .map(([key, { length }]) => `${key} ${length}`)
      .sort();

  test.each([
    ["组合,男,女,合计\n辨饥,23,24,47\n政史地,15,16,31\n物化地,6,6,12", "line 2: unknown subject"],
    ["物化生,n/a\n政史地,31\n物化地,12", 'line 1: the count "n/a"'],
    ["班级,物化生,政史地\n1班,约30,12\n2班,8,25\n3班,0,5", 'line 2: the count "约30"'],
  ])("with a slip in its first row is refused at that row: %#", (content, fault) =>
    expect(read(content)).rejects.toThrow(fault),
  );

  test("leaves out its totals, wherever the classes stand", async () =>
    expect(await tally("物化生,政史地,班级\n３,2.0,1班\n4,0,2班\n7,2,合计")).toEqual([
      "1班 physics 3",
      "1班 politics 2",
      "2班 physics 4",
    ]));

  test.each([
    "志愿,报名,比例\n物化生,12,60%\n政史地,8,40%\n合计,20,100%",
    "序号,组合,选择人次\n1,物化生,12\n2,政史地,8",
    "编号,组合,人数\n1.0,物化生,12.0\n２,政史地,８",
    "No.,Combination,Boys,Girls\n1,物化生,12,\n2,政史地,3,5",
    "组合,男生人数,女生人数,总人数\n物化生,7,5,12\n政史地,3,5,8",
    "组合,性别,人数\n物化生,男,7\n物化生,女,5\n政史地,女,8",
    "物化生\t12\n政史地\t8",
    "1,物化生,12\n2,政史地,8",
    "组合,物化生,政史地,合计\n人数,12,8,20\n占比,60%,40%,100%",
  ])("is never a handful of students: %j", async (content) =>
    expect(await tally(content)).toEqual(["- physics 12", "- politics 8"]),
  );

  test.each([
    "选科统计\n班级,物化生,政史地,合计\n1班,12,,12\n2班,3,8,11\n合计,15,8,23",
    ",1班,2班,总计\n物化生,12,3,15\n政史地,-,8,8\n总计,12,11,23",
    "1班,物化生,12\n2班,物化生,3\n2班,政史地,8",
    "班级,组合,人数,班级,组合,人数\n1班,物化生,12,2班,物化生,3\n,,,2班,政史地,8",
  ])("keeps its classes, whichever way it is turned: %j", async (content) =>
    expect(await tally(content)).toEqual(["1班 physics 12", "2班 physics 3", "2班 politics 8"]),
  );

  test("with a mistyped combination is refused", () =>
    expect(read("班级,物化生,政史地,物化音\n1班,12,8,5")).rejects.toThrow('unknown subject "音"'));

  test.each([
    "行标签,计数项:学号\n物化生,12\n政史地,8\n总计,20",
    "行标签,计数 - 姓名\n物化生,12\n政史地,8\n总计结果,20",
    "Group ID,Subjects,Count\nG1,物化生,12\nG2,政史地,8",
    "Row Labels,Count of Name\n物化生,12\n政史地,8",
    "选科,姓名\n物化生,12\n政史地,8",
    "代码,组合,人数\nK01,物化生,12\nK02,政史地,8",
    "ID,Subjects,Students\n10501,物化生,12\n10502,政史地,8",
    "组合,排名\n物化生,12\n政史地,8\n合计,20",
  ])("is told by its figures, whatever heads them: %j", async (content) =>
    expect(await tally(content)).toEqual(["- physics 12", "- politics 8"]),
  );

  test.each([
    "组合,姓名,人数\n物化生,王芳,12\n政史地,李强,8",
    "学号,组合,人数\n1,物化生,12\n2,政史地,8",
    "姓名,组合,规模\n王芳,物化生,12\n李强,政史地,8\n合计,,20",
    "ID,组合,规模\nG1,物化生,12\nG2,政史地,8",
  ])("that could as well be students stops the run: %j", (content) =>
    expect(read(content)).rejects.toThrow(/2 students, or 20 if .*--count-column/),
  );

  test.each([
    "ID,选科,Total\n1,物化生,512\n2,政史地,498\n3,物化地,470",
    "姓名,选科,三科合计,缴费\n王芳,物化生,300,50\n李强,物化生,280,60\n张敏,政史地,290,50\n合计,,,160",
  ])("is not seen in students' marks or fees: %j", async (content) =>
    expect((await read(content)).students).toHaveLength(3),
  );

  test("is not seen in the size of each student's class", async () =>
    expect(
      (await read("姓名,班级,选科,班级人数\n王芳,1,物化生,2\n李强,1,政史地,2\n张敏,2,政史地,1")).students,
    ).toHaveLength(3));

  test("is not seen in students who have ids, or on request", async () => {
    expect(await tally("学号,选科,总分\n1,物化生,512\n2,政史地,498")).toHaveLength(2);
    expect(await tally("组合,名次\n物化生,12\n政史地,8")).toEqual(["- physics 1", "- politics 1"]);
    expect(await tally("物化生,12\n政史地,8", { countColumn: "none" })).toEqual(["- physics 1", "- politics 1"]);
  });
});

describe("classes", () => {
  const classesOf = async (headings: string, ...rows: string[]) => {
    const { students, notes } = await read(
      [`姓名,${headings},选科`, ...rows.map((row, i) => `学生${i},${row},物化生`)].join("\n"),
    );
    return {
      labels: students.map((student) => student.class ?? "").join(),
      ids: students.map(({ id }) => id).join(),
      notes: notes.join("\n"),
    };
  };

  test.each([
    [
      "in several spellings",
      "班级",
      ["1", "01", "一班", "1", "高一（2）班", "高一2班", "12", "十二班"],
      "1,1,1,1,高一（2）班,高一（2）班,12,12",
    ],
    ["of two grades, by their labels", "班级", ["高一(1)班", "高二(1)班"], "高一(1)班,高二(1)班"],
    ["of two grades, by a column", "年级,班级", ["2025,1", "2026,1", "2026,2"], "2025-1,2026-1,2026-2"],
    ["of two schools", "校区,班级", ["东,1班", "西,1班", "西,2班"], "东1班,西1班,西2班"],
    ["of two schools, under any heading", "来源,班级", ["一中,1", "二中,1", "二中,2"], "一中1,二中1,二中2"],
    ["of two grades, under any heading", "段,班级", ["高一,1", "高二,1"], "高一1,高二1"],
    ["of one school", "学校,班级", ["一中,1", "一中,2"], "1,2"],
    ["written once", "班级", ["1", "", "", "2", ""], "1,1,1,2,2"],
    ["missing for a few", "班级", ["1", "1", "", "2", ""], "1,1,,2,"],
    ["old and new", "班级,调整后班级", ["8,1", "7,1"], "1,1"],
    ["only old", "原班级", ["8", "7"], "8,7"],
  ])("%s", async (_, headings, rows, labels) => expect((await classesOf(headings, ...rows)).labels).toBe(labels));

  test("that might stand in an ignored column get a note with the flag", async () => {
    expect((await classesOf("单位,性别", "1,男", "1,女", "2,男", "2,女")).notes).toMatch(
      /ignored: "单位", "性别"[^]*"单位" could hold classes.*--class-column/,
    );
  });

  test("that come again under a title or in a run of another column are never merged", async () => {
    const titled = "学号,班级,选科\n高一年级\n1,1,物化生\n2,2,物化生\n高二年级\n3,1,物化生";
    expect((await studentsOf(titled)).map(([, label]) => label)).toEqual(["高一1", "高一2", "高二1"]);
    await expect(classesOf("单位,班级", "东,1", "东,2", "西,1", "西,2")).rejects.toThrow("--school-column");
    const scattered = ["一中,1", "二中,1", "一中,2", "二中,2"];
    await expect(classesOf("单位,班级", ...scattered)).rejects.toThrow("--school-column");
    expect((await classesOf("生源学校,班级", ...scattered)).labels).toBe("1,1,2,2");
    expect((await classesOf("性别,班级", "男,1", "男,2", "女,1", "女,2")).labels).toBe("1,2,1,2");
  });

  test("are found under the heading of the names, and the names under theirs", async () => {
    const { students } = await read(
      "姓名,班级,选科\n1班,王芳,物化生\n1班,李强,物化生\n2班,张敏,物化生\n2班,赵磊,物化生",
    );
    expect(students[3]).toMatchObject({ name: "赵磊", class: "2班" });
  });

  test("go in front of seat numbers", async () => {
    expect((await classesOf("班级,学号", "1,01", "1,02", "2,01", "2,02")).ids).toBe("1-01,1-02,2-01,2-02");
  });

  test("do not turn a student without choices into a title", async () => {
    await expect(read("学号,班级,选科\n1,1班,物化生\n2,2班,\n学号,班级,选科\n3,2班,物化生")).rejects.toThrow(
      "line 3: no subjects",
    );
  });
});

describe("tiers", () => {
  const tiersOf = async (content: string, options = {}) =>
    (await read(content, { tiers: true, ...options })).students.map(({ tiers }) => tiers);
  const TIERS = [{ physics: "A", chemistry: "B" }, { physics: "B" }];
  const SCORES = "学号,选科,物理,化学成绩\n1,物化生,85,60\n2,物生地,79.5,";

  test.each([
    ["a suffix", "学号,选科\n1,物理A+化学B+生物\n2,物(B层)生地"],
    ["English", "ID,Subjects\n1,Physics A; Chemistry-B; Biology\n2,physics b and biology and geography"],
    ["marks", "学号,物理,化学,生物,政治,历史,地理\n1,A,b,√,,,\n2,B层,,√,,,√"],
    [
      "a column beside each choice",
      "学号,选科1,层次,选科2,层次,选科3,层次\n1,物理,A,化学,B,生物,\n2,生物,,物理,B,地理,",
    ],
    ["a column for each tiered subject", "学号,选科,物理层次,化学层次\n1,物化生,A,B\n2,物生地,B,A"],
    [
      "two rows of headings",
      "学号,物理,,化学,,生物,,地理,\n,选择,层次,选择,层次,选择,层次,选择,层次\n1,√,A,√,B,√,,,\n2,√,B,,,√,,√,",
    ],
    ["a row for each subject", "学号,科目,层次\n1,物理,A\n1,化学,B\n1,生物,\n2,物理,B\n2,生物,\n2,地理,"],
  ])("are read from %s, and otherwise said to be left out", async (_, content) => {
    expect(await tiersOf(content)).toEqual(TIERS);
    const { students, notes } = await read(content);
    expect([students[0].tiers, notes.join()]).toEqual([
      undefined,
      expect.stringContaining("Tiers were seen for physics, chemistry, and are left out"),
    ]);
  });

  test("come from scores by cuts or by shares, which keep equal scores together", async () => {
    expect(await tiersOf(SCORES, { cuts: { 物理: [80], chemistry: [61] } })).toEqual(TIERS);
    const ranked = ["学号,选科,物理", ...[90, 70, 70, 60, 50, 40].map((score, i) => `${i},物化生,${score}`)].join("\n");
    expect((await tiersOf(ranked, { shares: { 物理: [1, 1, 1] } })).map((tiers) => tiers!.physics).join("")).toBe(
      "AAABCC",
    );
  });

  test.each([
    ["学号,选科\n1,物理A化学生物\n2,物理化学生物", {}, "line 3: no tier in physics"],
    ["学号,选科,物理层次\n1,物理A化学生物,B", {}, "line 2: the columns disagree on the tier of physics: A against B"],
    [SCORES, { cuts: { 生物: [80] } }, "line 2: no score in biology"],
    [SCORES, {}, "--tiers: no tiers are given"],
  ])("that are missing or in doubt name their culprit: %j", (content, options, message) =>
    expect(tiersOf(content, options)).rejects.toThrow(message),
  );
});

test("notes and faults come in Chinese on request", async () => {
  expect((await read(CLEAN, { lang: "zh" })).notes).toEqual(['各列的读法。学号："学号"；班级："班级"；选科："选科"。']);
  await expect(read(`${CLEAN}007,01班,物化`, { lang: "zh" })).rejects.toThrow(
    'f 有 2 处错误：\n  第 5 行：学号 "007" 与第 2 行重复\n  第 5 行：有 2 门科目（物理、化学），应为三门',
  );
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
      "1班",
      "层次",
      "年级",
      "A",
      "__proto__",
    ];
    const grids = fc.array(fc.array(fc.constantFrom(...words), { maxLength: 6 }), { maxLength: 5 });
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(grids, async (rows) => void outcomes.add(await outcomeOf(Buffer.from(rows.join("\n"))))),
      { seed: 5, numRuns: 1000 },
    );
    expect(outcomes.size).toBe(2);
  });
});
