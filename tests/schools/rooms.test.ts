import { readFileSync } from "node:fs";
import { read as readWorkbook, utils, write as writeWorkbook } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { loadSchool } from "../../schools/reading/load-school.js";
import { parseRooms } from "../../schools/reading/rooms/read-rooms.js";
import { OwnClasses } from "../../schools/reading/tables/class-lists.js";
import { Voice } from "../../schools/reading/tables/voice.js";
import { range } from "../../support/arrays.js";
import { workspace } from "../helpers/cli.js";
import { expectListsOrRefusals, gb18030, gridOf, workbook } from "../helpers/tables.js";

const { run, write, path } = workspace();
const SUBJECTS = ["physics", "chemistry", "biology", "history", "technology"];

const read = async (content: string | Buffer, columns = {}) =>
  (
    await parseRooms(
      { bytes: Buffer.from(content) },
      { subjects: SUBJECTS, classes: new OwnClasses(["高二(1)班", "高二(2)班"]), columns },
      new Voice("f"),
    )
  ).map(({ name, seats, home, subjects }) =>
    [name, seats, home, subjects.length < 5 && subjects.join("+")].filter(Boolean).join(" "),
  );

const ROOMS = ["A101 50 高二(1)班", "A102 45 高二(2)班", "B1 40 chemistry", "B2 48 technology", "C9 30"];
const TYPED =
  "教室,座位数,班级,类型\nA101,50,1,普通教室\nA102,45,2,普通教室\nB1,40,,化学实验室\nB2,48,,机房\nC9,30,,走班教室";

test.each([
  ["by type", TYPED],
  ["in GB18030, under a title and above a total", gb18030(`高二年级教室一览表\n${TYPED}\n合计,213`)],
  ["with no headings", TYPED.slice(TYPED.indexOf("\n") + 1).replace(/,(\d),/g, ",$1班,")],
  [
    "among rooms of no use, and of other classes",
    `${TYPED}\nM1,50,,音乐教室\nA201,50,高一(1)班,普通教室\nA103,50,7,普通教室`,
  ],
  [
    "by what they may teach",
    "序号,楼层,名称,容纳人数,所属班级,可上科目\n1,1,A101,50人,高二1班,\n2,1,A102,45人,高二（2）班,全部\n3,2,B1,40人,,化学\n4,2,B2,48人,—,信息技术\n5,3,C9,30人,机动,不限",
  ],
  [
    "by what they may not",
    "Room,Capacity,Home class,May not teach\nA101,50,Class 1,\nA102,45,2,none\nB1,40,,physics,biology,history,technology\nB2,48,,物化生史\nC9,30,,",
  ],
  [
    "by a mark for each subject",
    "教室,座位,班级,物理,化学,生物,历史,技术\nA101,50,1,√,√,√,√,√\nA102,45,2,,,,,\nB1,40,,×,√,×,×,×\nB2,48,,,,,,1\nC9,30,,是,是,是,是,是",
  ],
  [
    "by remarks",
    "房间号,最大容量,使用班级,是否可用,备注\nA101,50,1,是,\nA102,45,2,是,新装修\nB1,40,,是,仅限化学\nB2,48,,是,除技术外均不可上\nC9,30,,是,\nC10,30,,否,",
  ],
  ["by remarks that give the type", TYPED.replace("类型", "备注")],
  ["on a sheet beside others", workbook({ 说明: [["请勿改动"]], 场地: gridOf(TYPED) })],
])("rooms are read %s", async (_, content) => expect(await read(content)).toEqual(ROOMS));

test("a name may say all", async () =>
  expect(
    await read(
      "教室,座位\n高二(1)班教室,50\n高二2班,45\n物理实验室1,40\n理化实验室,40\n实验室,40\n微机室,50\n实验楼301,44",
    ),
  ).toEqual([
    "高二(1)班教室 50 高二(1)班",
    "高二2班 45 高二(2)班",
    "物理实验室1 40 physics",
    "理化实验室 40 physics+chemistry",
    "实验室 40 physics+chemistry+biology",
    "微机室 50 technology",
    "实验楼301 44",
  ]));

test("but says nothing where the list states what rooms teach", async () =>
  expect(await read("教室,座位,不能上\nA,50,物化生史\n机房,40,")).toEqual(["A 50 technology", "机房 40"]));

test("buildings tell like numbers apart", async () =>
  expect(await read("教学楼,房间号,座位\n东楼,101,50\n,102,50\n西楼,101,45\n,102,45")).toEqual([
    "东楼 101 50",
    "东楼 102 50",
    "西楼 101 45",
    "西楼 102 45",
  ]));

test.each([
  ["教室,座位,容量\nA,50,55", "--room-columns seats=", { seats: "C" }],
  ["教室,规模\nA,55", "--room-columns seats=", { seats: "规模" }],
  ["教室,座位,类型\nA,55,创客空间", "type=none", { type: "none" }],
  ["教室,座位,要求\nA,55,化学", "may=none", { may: "none" }],
  ["教室,座位,是否实验室\nA,55,是", "may=none", { may: "none" }],
  ["教室,座位,班级\nA,55,7", "class=none", { class: "none" }],
])("what is in doubt is refused until a flag settles it: %j", async (content, flag, columns) => {
  await expect(read(content)).rejects.toThrow(flag);
  expect(await read(content, columns)).toEqual(["A 55"]);
});

test("bad rows are listed together", () =>
  expect(read("教室,座位,班级,可上科目\nA,50,1,\nA,五十,1,\n,40,,\nB,,1、2,化雪\nC,40,,")).rejects.toThrow(
    /line 3: the seats "五十"[^]*line 3: the name "A" repeats[^]*line 3: .* at home in "A"[^]*line 4: no name[^]*line 5: no seats[^]*line 5: "1、2" is not one class[^]*line 5: "化雪"/,
  ));

test("grids of likely words give rooms or a refusal", async () => {
  const words = ",,教室,座位,班级,类型,可上科目,高一,高二,物理,机房,A1,50,1,1班,〃,√,合计,__proto__".split(",");
  await expectListsOrRefusals(words, read);
});

describe("a school with its own rooms", () => {
  const COUNTS = "班级,组合,人数\n1,物化生,30\n2,政史地,36\n2,物化生,8";
  const roomsOf = async (roster: string, rooms: string, settings = {}) =>
    (
      await loadSchool(write("counts.csv", roster), settings, { rooms: write("rooms.csv", rooms) }, false)
    ).instance.rooms.map(({ id, name, kind, max, required = [] }) =>
      [id, name, kind, max, ...required].filter(Boolean).join(" "),
    );

  test("gives each class one that seats it, and never a laboratory", async () =>
    expect(
      await roomsOf(COUNTS, "教室,座位\n化学实验室,60\n小,32\n大,50\n中,40", { required: { 中: ["物理"] } }),
    ).toEqual(["1 小 admin 32", "2 大 admin 50", "化学实验室 extra 60", "中 extra 40 physics"]));

  test("forms as many classes as its rooms need, or as it has homes for", async () => {
    const counts = "组合,人数\n物化生,70\n政史地,70";
    expect(
      await roomsOf(
        counts,
        `教室,座位\n${range(5)
          .map((i) => `R${i},40`)
          .join("\n")}`,
      ),
    ).toEqual(range(5).map((i) => `R${i} ${i < 4 ? "admin" : "extra"} 40`));
    expect(await roomsOf(counts, "教室,座位,班级\nA,75,甲班\nB,20,\nC,75,乙班")).toEqual([
      "甲班 A admin 75",
      "乙班 C admin 75",
      "B extra 20",
    ]);
  });

  test("is refused if they are too few", () =>
    expect(roomsOf(COUNTS, "教室,座位\nA,50")).rejects.toThrow("2 classes each need a room"));
});

test.each([
  ["en", "physics+chemistry+biology", "politics+history+geography", "chemistry"],
  ["zh", "物化生", "政史地", "化学"],
])(
  "the template in %s, filled in, is planned with no flags, and the handouts name its rooms",
  (lang, sciences, arts, chemistry) => {
    const file = `${lang}.xlsx`;
    expect(run("template", "--out", file, "--lang", lang).code).toBe(0);
    expect(run("plan", file, "--out", lang).stderr).toMatch(/no students/);
    const book = readWorkbook(readFileSync(path(file)));
    const fill = (sheet: number, rows: unknown[][]) => {
      utils.sheet_add_aoa(book.Sheets[book.SheetNames[sheet]], rows, { origin: "A2" });
      write(file, writeWorkbook(book, { type: "buffer" }));
    };
    fill(
      0,
      range(12).map((i) => [`0${i}`, `学生${i}`, 1 + (i % 2), i % 2 ? arts : sciences, "男", 500 + i]),
    );
    expect(
      run("import", file)
        .json()
        .rooms.map(({ id }) => id),
    ).toEqual(["1", "2", "X1", "X2"]);

    fill(
      1,
      [...`${sciences}+${arts}`.split(lang === "en" ? "+" : /\+?/)].map((subject, i) => [
        `教师${"甲乙丙丁戊己"[i]}`,
        subject,
        1 + Math.floor(i / 3),
        i === 0 ? 1 : "",
      ]),
    );
    fill(2, [
      ["东101", 8, 1, "", ""],
      ["东102", 7, 2, "", chemistry],
      ["实验甲", 6, "", chemistry, ""],
    ]);
    const result = run("plan", file, "--out", lang, "--json");
    const { instance, staff } = result.json();
    expect([instance.version, instance.rooms[1], instance.rooms[2].forbidden.length, staff.teachers[0]]).toMatchObject([
      3,
      { id: "2", name: "东102", max: 7, forbidden: ["chemistry"] },
      5,
      { name: "教师甲", heads: "1" },
    ]);
    expect(result.stderr).toMatch(
      /By class: 1 \(6\), 2 \(6\)\n {2}By combination: physics\+chemistry\+biology \(6\)[^]*physics \(1\): 教师甲[^]*实验甲 \(6 seats; only chemistry\)/,
    );
    const { Sheets } = readWorkbook(readFileSync(path(lang, "plan.xlsx")));
    for (const sheet of ["Overview", "Sections", "Students", "Who teaches what"])
      expect(utils.sheet_to_csv(Sheets[sheet])).toContain("东102");
    expect(readFileSync(path(lang, "plan.html"), "utf8")).toContain("东102");
    expect(run("template", file)).toMatchObject({ code: 2, stderr: expect.stringContaining("left as it is") });
  },
);
