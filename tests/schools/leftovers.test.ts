// What a reading does not use is shown to be harmless, or put before the user with its rows.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { loadSchool } from "../../schools/reading/load-school.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { workspace } from "../helpers/cli.js";
import { gridOf, workbook } from "../helpers/tables.js";

const { run, write } = workspace();
const NAMES = [..."赵钱孙李周吴郑王冯陈褚卫蒋沈韩杨朱秦尤许"].map((family, i) => family + "明华芳强"[i % 4]);
const CHOICES = ["物化生", "物化地", "政史地"];
const ROSTER = [
  ["学号", "姓名", "班级", "选科"],
  ...NAMES.map((name, i) => [String(24001 + i), name, `高二(${1 + (i % 2)})班`, CHOICES[i % 3]]),
];
const SUBJECTS = ["物理", "化学", "生物", "政治", "历史", "地理"];
const STAFF = [["姓名", "学科"], ...range(12).map((i) => [`${NAMES[i][0]}文${"杰静"[i % 2]}`, SUBJECTS[i >> 1]])];
const ROOMS = gridOf("教室,座位数,班级\nA101,50,1班\nA102,50,2班\nA103,50,\nA104,50,\nA105,50,\nA106,50,");

type Grid = string[][];
/** With one more column, which has these cells by line and otherwise the usual one. */
const beside = (
  grid: Grid,
  heading: string,
  cells: Record<number, string>,
  usual: (line: number) => string = () => "",
) => grid.map((row, i) => [...row, i === 0 ? heading : (cells[i + 1] ?? usual(i + 1))]);
const edited = (grid: Grid, line: number, column: number, text: string) =>
  grid.with(line - 1, grid[line - 1].with(column, text));

let files = 0;
const saved = (table: Grid | Buffer) =>
  Buffer.isBuffer(table) ? write(`${files++}.xlsx`, table) : write(`${files++}.csv`, table.join("\n"));

/** `said` has the refusal, or else the notes beyond those that any file gets. */
async function read(roster: Grid | Buffer, { staff, rooms, ...options }: Record<string, never> = {}) {
  const paths = { staff: staff && saved(staff), rooms: rooms && saved(rooms) };
  try {
    const { instance, teachers, notes } = await loadSchool(
      saved(roster),
      { minSize: 1 },
      { ...options, ...paths },
      false,
    );
    const said = notes.filter((note) => !/Columns read as|no student ids|is a table of teachers/.test(note)).join("\n");
    return { students: instance.students, rooms: instance.rooms, teachers, said, asks: false };
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return { said: error.message, asks: true };
  }
}
const absent = ({ students }) => NAMES.filter((name) => !students.some((student) => student.name === name));

describe("a roster", () => {
  test.each([
    ["a status", beside(ROSTER, "学籍状态", { 4: "转出" }, () => "在读")],
    ["a remark", beside(ROSTER, "备注", { 4: "9月已休学" })],
    ["a column with no heading", beside(ROSTER, "", { 4: "退学" })],
    ["a heading of the school's own", beside(ROSTER, "异动情况", { 4: "转往市二中" })],
    ["a tick", beside(ROSTER, "是否休学", { 4: "是" }, () => "否")],
    ["a word after the name", edited(ROSTER, 4, 1, "孙芳(已转学)")],
    ["a word in place of the choices", edited(ROSTER, 4, 3, "休学")],
    ["a word in place of the class", edited(ROSTER, 4, 2, "转出")],
    ["English", beside(ROSTER, "Status", { 4: "Withdrawn" }, () => "Active")],
  ])("leaves out a student who has plainly left, by %s", async (_, grid) => {
    const result = await read(grid);
    expect(result.said).toMatch(/^Left out, .*line 4 \(孙芳.*--keep-rows 4 /);
    expect(absent(result)).toEqual(["孙芳"]);
  });

  test.each([
    ["a plan to leave", beside(ROSTER, "备注", { 4: "拟转出" })],
    ["a return", beside(ROSTER, "备注", { 4: "休学后复学" })],
    ["a status that we do not know", beside(ROSTER, "状态", { 4: "挂籍" }, () => "在读")],
    ["a no to being present", beside(ROSTER, "是否在校", { 4: "否" }, () => "是")],
    ["a date under a word for leaving", beside(ROSTER, "转出日期", { 4: "2024-09-01" })],
    ["a student who may be elsewhere", beside(ROSTER, "说明", { 4: "外校借读" })],
    ["another combination", beside(ROSTER, "调整后", { 4: "物化生" })],
    ["another combination, in words", beside(ROSTER, "备注", { 4: "地理改生物" })],
    ["the present combination", beside(ROSTER, "目前情况", { 4: "物化生" })],
    ["a subject that is given up", beside(ROSTER, "退选", { 4: "地理" })],
    ["one other subject", beside(ROSTER, "变动", { 4: "生物" })],
    [
      "a whole second column of choices",
      beside(ROSTER, "确认结果", { 4: "物化生" }, (line) => CHOICES[(line - 2) % 3]),
    ],
    ["another class", beside(ROSTER, "备注", { 4: "转到高二(2)班" })],
    ["choices that are not settled", beside(ROSTER, "备注", { 4: "待定" })],
    ["a footnote", [...ROSTER, ["注：孙芳已转出"]]],
    ["a sheet of those who have left", workbook({ 名单: ROSTER, 转出名单: [["姓名"], ["孙芳"]] })],
    ["a hidden row", workbook({ 名单: ROSTER }, (sheet) => ({ ...sheet, "!rows": [{}, {}, {}, { hidden: true }] }))],
    ["a comment", workbook({ 名单: ROSTER }, (sheet) => ({ ...sheet, B4: { ...sheet.B4, c: [{ t: "改选物化生" }] } }))],
  ])("asks about %s, and takes either answer", async (_, table) => {
    expect(await read(table)).toEqual({ asks: true, said: expect.stringMatching(/line 4 \(孙芳.*--skip-rows 4 /) });
    const answers = [{ skipRows: ["4"] }, { keepRows: ["4"] }, { asRead: true }];
    const results = await Promise.all(answers.map((answer) => read(table, answer)));
    expect(results.map(absent)).toEqual([["孙芳"], [], []]);
    expect(results.map(({ said }) => said.includes("line 4"))).toEqual([false, false, true]);
  });

  test.each([
    ["a word that we do not know", beside(ROSTER, "备注", { 4: "体育特长生" })],
    ["a code", beside(ROSTER, "标志", { 4: "0" }, () => "1")],
    ["a word after the id", edited(ROSTER, 4, 0, "24003(旧)")],
    ["a question mark after the choices", edited(ROSTER, 4, 3, "政史地？")],
    ["a namesake in another class, where there are no ids", edited(ROSTER, 5, 1, "孙芳").map((row) => row.slice(1))],
    ["a star after a name", edited(ROSTER, 4, 1, "孙芳*")],
    ["another language", beside(ROSTER, "外语语种", { 4: "俄语" }, () => "英语")],
    ["a tick under another language", beside(ROSTER, "日语", { 4: "√" })],
    ["a namesake with another id", edited(ROSTER, 6, 1, "孙芳")],
  ])("reads on, and names the row, for %s", async (_, grid) => {
    const { said, students } = await read(grid);
    expect([said, students.length]).toEqual([expect.stringContaining("line 4 (孙芳"), 20]);
  });

  test.each([
    ["telephones", beside(ROSTER, "家长", {}, (line) => `138000011${10 + line}`)],
    ["a few telephones under no heading", beside(ROSTER, "", { 4: "13800001111" })],
    ["nations", beside(ROSTER, "民族", { 4: "回族" }, () => "汉族")],
    ["boarders", beside(ROSTER, "住宿", { 4: "走读" }, () => "住校")],
    ["an empty column", beside(ROSTER, "备注", { 4: "无", 5: "/" })],
    ["everybody's status", beside(ROSTER, "学籍状态", {}, () => "在读")],
    ["ranks in the class", beside(ROSTER, "班内名次", {}, (line) => String(line >> 1))],
    [
      "the other three subjects",
      beside(ROSTER, "合格考", {}, (line) => ["政史地", "生政史", "物化生"][(line - 2) % 3]),
    ],
    [
      "reasons for choosing",
      beside(ROSTER, "理由", {}, (line) => ["喜欢物理和历史", "以后想出国", "想学医"][line % 3]),
    ],
    ["one language for all", beside(ROSTER, "外语", {}, () => "英语")],
    ["former schools", beside(ROSTER, "初中", {}, (line) => `第${"一二三四五"[line % 5]}初级中学`)],
  ])("says nothing of %s", async (_, grid) => {
    const { said, students } = await read(grid);
    expect([said, students.length]).toEqual(["", 20]);
  });

  test("takes changed choices from the column that its question names", async () => {
    const grid = beside(ROSTER, "改选为", { 4: "物化生" });
    expect((await read(grid)).said).toContain("--subject-columns 4,5 ");
    const { students } = await read(grid, { subjectColumns: ["4", "5"] });
    expect(students.slice(1, 3).map(({ subjects }) => subjects[2])).toEqual(["geography", "biology"]);
  });

  test("leaves out a row that is struck through, and asks about one that is partly so", async () => {
    const struck = (columns: number[]) =>
      writeXlsxFile(
        ROSTER.map((row, r) =>
          row.map((value, c) => ({
            value,
            ...(r === 3 && columns.includes(c) && { textDecoration: { strikethrough: true } }),
          })),
        ),
      ).toBuffer();
    expect(absent(await read(await struck([0, 1, 2, 3])))).toEqual(["孙芳"]);
    expect((await read(await struck([3]))).said).toMatch(/in doubt, because a part is struck through: line 4/);
  });

  test("sees struck, hidden and coloured rows in an xls file", async () => {
    const { said, students } = await read(readFileSync("tests/fixtures/looks.xls"), { asRead: true });
    expect([students.length, said.split("\n")]).toEqual([
      19,
      [/struck through: line 4 /, /hidden: line 6 /, /coloured apart: line 8 /].map((one) =>
        expect.stringMatching(one),
      ),
    ]);
  });

  test("takes the later of two answers, wherever it stands, and asks where nothing tells which that is", async () => {
    const again = [...ROSTER, ROSTER[3].with(3, "物化生")];
    const timed = (late: number) =>
      beside(again, "提交时间", { [late]: "2024/9/3 下午1:00" }, () => "2024/9/3 上午9:30");
    const withoutIds = (grid: Grid) => grid.map((row) => row.slice(1));
    const firstOf = async (grid: Grid) =>
      (await read(grid)).students.flatMap(({ name, subjects }) => (name === "孙芳" ? subjects[0] : []));
    for (const form of [withoutIds, (grid: Grid) => grid])
      expect([await firstOf(form(timed(22))), await firstOf(form(timed(4)))]).toEqual([["physics"], ["politics"]]);
    expect((await read(withoutIds(again))).said).toMatch(/same name: line 4 \(孙芳, as on line 22\).*--skip-rows 4 /);
  });

  const marked = (headings: string[], yes: string, no: string) =>
    ROSTER.map((row, i) => [
      ...row.slice(0, 3),
      ...headings.map((heading) =>
        i === 0 ? heading : [...heading].some((one) => one !== "理" && row[3].includes(one)) ? yes : no,
      ),
    ]);
  const people = (choice: string) =>
    ROSTER.filter((row, i) => i === 0 || row[3] === choice).map((row) => row.slice(0, 3));
  test.each([
    ["an id under any heading", edited(ROSTER, 1, 0, "一卡通")],
    ["a sheet for each combination", workbook(Object.fromEntries(CHOICES.map((one) => [`${one}组合`, people(one)])))],
    [
      "a titled block for each",
      CHOICES.flatMap((one) => [[`${one}（${people(one).length - 1}人）`], ...people(one), []]),
    ],
    ["the marks 等级 and 合格", marked(["物理", "化学", "生", "政治", "历史", "地理"], "等级", "合格")],
    ["one mark that we know, and one other", marked(["物理", "化学", "生", "政治", "历史", "地理"], "冲刺", "学考")],
  ])("is the same with %s", async (_, table) => {
    const { students, said } = await read(table);
    expect(students?.toSorted((a, b) => a.id.localeCompare(b.id)) ?? said).toEqual((await read(ROSTER)).students);
  });

  test("joins the two halves of 技术", async () => {
    const { students } = await read(
      gridOf("姓名,物理,化学,生物,历史,地理,信息技术,通用技术\n王芳,√,√,,,,√,√\n李强,,,√,√,√,,"),
    );
    expect(students.map(({ subjects }) => subjects.at(-1))).toEqual(["technology", "geography"]);
  });

  test("refuses an answer that names no row, or one row both ways", async () => {
    const answers = [{ skipRows: ["40"] }, { keepRows: ["four"] }, { keepRows: ["4"], skipRows: ["3-5"] }];
    expect(await Promise.all(answers.map((answer) => read(ROSTER, answer)))).toEqual(
      [/"40" names no entry/, /"four" names no entry/, /line 4: both/].map((one) => ({
        asks: true,
        said: expect.stringMatching(one),
      })),
    );
  });
});

describe("a staff list", () => {
  const staffed = (staff: Grid | Buffer, options = {}) => read(ROSTER, { staff, ...options });
  const namesOf = ({ teachers }) => teachers.map(({ name }) => name);
  const ALL = STAFF.slice(1).map(([name]) => name);

  test.each([
    "赵文杰(选)",
    "赵文杰（学考）",
    "赵文杰-选考",
    "赵文杰老师",
    "赵文杰【代】",
    "赵文杰(西校区)",
    "赵文杰 13800001111",
  ])("takes %s for 赵文杰", async (name) => expect(namesOf(await staffed([...STAFF, [name, "物理"]]))).toEqual(ALL));

  test("joins names that end in 选 and 学, and names others that are alike", async () => {
    const pair = (one: string, other: string) => staffed([...edited(STAFF, 2, 0, one), [other, "物理"]]);
    expect(namesOf(await pair("赵文杰选", "赵文杰学"))).toEqual(ALL);
    expect((await pair("赵文杰A", "赵文杰B")).said).toContain(
      "different teachers: line 2 (赵文杰A), line 14 (赵文杰B)",
    );
  });

  test("keeps namesakes apart where the school does", async () =>
    expect(namesOf(await staffed([...edited(STAFF, 2, 0, "赵文杰(大)"), ["赵文杰(小)", "物理"]]))).toHaveLength(13));

  test.each([
    ["a remark", beside(STAFF, "备注", { 3: "援疆" })],
    ["a status", beside(STAFF, "状态", { 3: "长期病假" }, () => "在岗")],
    ["a word after the name", edited(STAFF, 3, 0, "钱文静（产假）")],
  ])("leaves out a teacher who is away, by %s", async (_, grid) => {
    const result = await staffed(grid);
    expect([namesOf(result), result.said]).toEqual([
      ALL.toSpliced(1, 1),
      expect.stringMatching(/钱文静.*--keep-rows staff:3 /),
    ]);
    expect(namesOf(await staffed(grid, { keepRows: ["staff:3"] }))).toEqual(ALL);
  });

  test.each([
    ["an arrow", edited(STAFF, 3, 0, "钱文静→郑红"), /line 3: "钱文静→郑红" may be two teachers/],
    ["a stand-in", edited(STAFF, 3, 0, "钱文静（郑红代课）"), /line 3: .* may be two teachers/],
    ["no lessons", beside(STAFF, "周课时", { 3: "0" }, () => "12"), /--skip-rows staff:3 /],
    [
      "a footnote",
      gridOf("班级,物理,化学\n1班,赵文杰,孙文杰\n2班,钱文静,孙文杰\n注：钱文静休产假"),
      /line 4 says .*--as-read/,
    ],
  ])("stops at %s", async (_, grid, cause) =>
    expect(await staffed(grid)).toEqual({ asks: true, said: expect.stringMatching(cause) }),
  );

  test("asks about leave that has not begun", async () =>
    expect(await staffed(beside(STAFF, "备注", { 3: "11月起产假" }))).toEqual({
      asks: true,
      said: expect.stringContaining("--skip-rows staff:3 "),
    }));

  test.each([
    ["their subject", edited(STAFF, 3, 1, "物理(学考)")],
    ["a column", beside(STAFF, "类别", { 3: "学考" }, () => "选考")],
    ["their sheet", workbook({ 选考: STAFF.toSpliced(2, 1), 学考: [STAFF[0], STAFF[2]] })],
  ])("gives no electives to a teacher who is for 学考 by %s", async (_, table) => {
    const { teachers, said } = await staffed(table);
    expect([teachers.filter(({ mostSections }) => mostSections === 0).map(({ name }) => name), said]).toEqual([
      ["钱文静"],
      expect.stringContaining("学考 alone, and get no electives: 钱文静."),
    ]);
  });

  test("says so if it has only headings", async () =>
    expect((await staffed(STAFF.slice(0, 1))).said).toMatch(/no rows/));
});

describe("a list of rooms", () => {
  const furnished = (rooms: Grid, options = {}) => read(ROSTER, { rooms, ...options });

  test.each([
    ["closed", beside(ROOMS, "状态", { 5: "停用" }, () => "正常")],
    ["not in use for now", beside(ROOMS, "", { 5: "暂停使用" })],
    ["under repair", edited(ROOMS, 5, 0, "A104(维修)")],
    ["of another kind", beside(ROOMS, "类型", { 5: "档案室" }, () => "普通教室")],
    ["of another kind by its name", edited(ROOMS, 5, 0, "党员活动室")],
  ])("leaves out a room that is %s", async (_, grid) => {
    const { rooms, said } = await furnished(grid);
    expect([rooms?.length, said]).toEqual([5, expect.stringMatching(/Left out.*line 5 .*--keep-rows rooms:5 /)]);
  });

  test("asks about a room that another grade uses", async () =>
    expect((await furnished(beside(ROOMS, "备注", { 5: "借给高三" }))).said).toContain("--skip-rows rooms:5 "));

  test("asks whether the size of a class is its room's seats", async () => {
    const grid = gridOf("班级,教室,学生人数\n1班,A101,10\n2班,A102,10");
    expect((await furnished(grid)).said).toMatch(/could be each class's students.*seats=3/);
    expect((await furnished(grid, { roomColumns: { seats: "3" } })).rooms[0].max).toBe(10);
  });
});

test("a question stops the command, in the school's language, and its flags answer it", () => {
  const file = saved(beside(ROSTER, "备注", { 4: "拟转出", 5: "拟转出", 9: "拟休学" }));
  const asked = run("import", file, "--out", "school.json", "--lang", "zh");
  expect([asked.code, asked.stderr]).toEqual([2, expect.stringMatching(/请确认：第 4 行.*--skip-rows 4-5,9 /)]);
  const answered = run("import", file, "--out", "school.json", "--skip-rows", "4-5", "--keep-rows", "9");
  expect([answered.code, answered.stdout + answered.stderr]).toEqual([0, expect.stringMatching(/\b18 students/)]);
});
