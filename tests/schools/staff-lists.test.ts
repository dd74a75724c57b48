import { describe, expect, test } from "vitest";
import { parseStaff } from "../../schools/reading/staff/read-staff.js";
import { OwnClasses } from "../../schools/reading/tables/class-lists.js";
import { namesIn } from "../../schools/reading/tables/person-names.js";
import { Voice } from "../../schools/reading/tables/voice.js";
import { expectListsOrRefusals, gb18030, gridOf, merging, workbook } from "../helpers/tables.js";

const LABELS = ["高二(1)班", "高二(2)班", "高二(3)班"];
const SUBJECTS = ["physics", "chemistry", "history", "chinese", "mathematics"];

const read = (
  content: string | Buffer,
  { labels = LABELS, grade, sheet, voice = new Voice("f"), ...rest }: Record<string, never> = {},
) =>
  parseStaff(
    { bytes: Buffer.from(content), sheet },
    { subjects: SUBJECTS, classes: new OwnClasses(labels, [], grade), ...rest },
    voice,
  );

/** As "王芳 chinese 12 *1": the classes that she teaches, and the one that she heads. */
const brief = async (content: string | Buffer, options = {}) =>
  (await read(content, options))
    .map(({ name, subject, teaches = [], heads }) =>
      [name, subject, teaches.join("").replace(/\D/g, ""), heads && `*${heads.replace(/\D/g, "")}`]
        .filter(Boolean)
        .join(" "),
    )
    .sort();

const HEADED = ["张敏 physics 123 *3", "李强 chinese 3", "王芳 chinese 12 *1", "赵小磊 chemistry 2"];
const TEACHING = HEADED.map((one) => one.replace(/ \*\d/, ""));
const BARE = TEACHING.map((one) => one.replace(/ \d+/, ""));
const MATRIX = "班级,班主任,语文,物理,化学\n1班,王芳,王芳,张敏,\n2班,,王芳,张敏,赵小磊\n3班,张敏,李强,张敏,";
const LIST = "姓名,学科\n王芳,语文\n李强,语文\n张敏,物理\n赵小磊,化学";
const withColumn = (heading: string, ...cells: unknown[]) =>
  LIST.split("\n")
    .map((line, i) => `${line},${[heading, ...cells][i]}`)
    .join("\n");

describe("a table of classes by subjects", () => {
  test.each([
    ["plain", MATRIX],
    ["in GB18030, under a title and above a signature", gb18030(`高二年级任课表\n${MATRIX}\n制表人：教务处`)],
    ["with bare numbers and no corner", MATRIX.replace("班级", "").replace(/(\d)班/g, "$1")],
    ["with a slashed corner", MATRIX.replace("班级", "班级\\学科")],
    ["with padded names and headings", MATRIX.replace("语文", "语 文").replace("2班,,王芳", "2班,,王　芳")],
    [
      "with other subjects and columns",
      "序号,班级,人数,班主任,副班主任,语文,音乐,物理,化学,备注\n1,1班,45,王芳,周伟,王芳,吴静,张敏,—,\n2,2班,44,,周伟,王芳,吴静,张敏,赵小磊,\n3,3班,40,张敏,,李强,吴静,张敏,走班,新建",
    ],
    [
      "with lessons after the names",
      "班级,语文,物理,化学\n1班,王芳(班主任)(5),张敏 4,\n2班,王芳（5）,张敏(4节),赵小磊 3\n3班,李强(5),张敏(班主任),",
    ],
    [
      "with lessons beside them",
      "班级,班主任,语文,,物理,,化学,\n,,教师,课时,教师,课时,教师,课时\n1班,王芳,王芳,5,张敏,4,,\n2班,,王芳,5,张敏,4,赵小磊,3\n3班,张敏,李强,5,张敏,4,,",
    ],
    [
      "with lessons before them",
      "班级,班主任,语文,,物理,,化学,\n,,课时,教师,课时,教师,课时,教师\n1班,王芳,5,王芳,4,张敏,,\n2班,,5,王芳,4,张敏,3,赵小磊\n3班,张敏,5,李强,4,张敏,,",
    ],
    [
      "under a heading that spans the subjects",
      "班级,班主任,任课教师,,\n,,语文(5),物理(4),化学(3)" + MATRIX.slice(MATRIX.indexOf("\n")),
    ],
    [
      "with lessons stuck to them",
      "班级,班主任,语文,物理,化学\n1班,王芳,王芳5,张敏4,\n2班,,王芳6,张敏4,赵小磊3\n3班,张敏,李强5,张敏4,",
    ],
    [
      "with remarks on the classes, and rows that are none",
      `${MATRIX.replace("1班", "1班(物化生)")}\n备课组长,,李强,张敏,\n周课时,,5,4,3`,
    ],
    ["with telephone numbers", MATRIX.replace("1班,王芳", "1班,王芳 13800000000")],
    ["with ditto marks", MATRIX.replace("2班,,王芳,张敏", "2班,,〃,同上")],
    ["merged down", workbook({ 表: gridOf(MATRIX.replace("2班,,王芳,张敏", "2班,,,")) }, merging("C2:C3", "D2:D3"))],
    [
      "turned",
      "学科,1班,2班,3班\n班主任,王芳,,张敏\n人数,45,44,40\n语文,王芳,王芳,李强\n物理,张敏,张敏,张敏\n化学,,赵小磊,",
    ],
    [
      "turned, with bare numbers and lessons",
      "科目,周课时,1,2,3\n班会,1,王芳,,张敏\n语文,5,王芳,〃,李强\n物理,4,张敏,张敏,张敏\n化学,3,,赵小磊,",
    ],
    [
      "turned and merged across",
      workbook(
        { 表: gridOf(",高二1班,高二2班,高二3班\n班主任,王芳,,张敏\n语文,王芳,,李强\n物理,张敏,,\n化学,,赵小磊,") },
        merging("B3:C3", "B4:D4"),
      ),
    ],
    [
      "turned, below another grade's",
      "学科,高一1班,高一2班\n语文,周伟,周伟\n物理,吴静,吴静\n学科,高二1班,高二2班,高二3班\n班主任,王芳,,张敏\n语文,王芳,王芳,李强\n物理,张敏,张敏,张敏\n化学,,赵小磊,",
    ],
    [
      "turned, under a row of grades",
      ",高一,,高二,,\n学科,1班,2班,1班,2班,3班\n班主任,周伟,,王芳,,张敏\n语文,周伟,周伟,王芳,王芳,李强\n物理,吴静,吴静,张敏,张敏,张敏\n化学,,,,赵小磊,",
    ],
    [
      "beside a column of grades",
      "年级,班级,班主任,语文,物理,化学\n高一,1,周伟,周伟,吴静,\n,2,,周伟,吴静,\n高二,1,王芳,王芳,张敏,\n,2,,王芳,张敏,赵小磊\n,3,张敏,李强,张敏,",
    ],
    ["in a block for each grade", `高一年级\n班级,物理,语文\n1班,吴静,周伟\n高二年级\n${MATRIX}`],
    [
      "in blocks side by side",
      "班级,班主任,语文,物理,化学,班级,班主任,语文,物理,化学\n1班,王芳,王芳,张敏,,3班,张敏,李强,张敏,\n2班,,王芳,张敏,赵小磊",
    ],
    [
      "on a sheet for each grade",
      workbook({
        高一: gridOf("班级,语文,物理\n1班,周伟,吴静"),
        高二: gridOf(MATRIX),
        课时: gridOf("学科,周课时\n语文,5\n物理,4"),
      }),
    ],
    [
      "in English",
      "Class;Form tutor;Chinese;Physics;Chemistry\nClass 1;王芳;王芳;张敏;\nClass 2;;王芳;张敏;赵小磊\nClass 3;张敏;李强;张敏;",
    ],
  ])("%s", async (_, content) => expect(await brief(content)).toEqual(HEADED));

  test("may have made-up names", async () =>
    expect(await brief("班级,语文,物理\n1,语文老师1,物理老师1\n2,语文老师1,物理老师2")).toHaveLength(3));

  test("may have two teachers in a cell, or a column for each tier", async () => {
    expect(await brief("班级,语文,物理\n1班,王芳/李强,张敏 赵小磊")).toEqual([
      "张敏 physics 1",
      "李强 chinese 1",
      "王芳 chinese 1",
      "赵小磊 physics 1",
    ]);
    expect(await read("班级,语文,物理A,物理B\n1班,甲,乙,丙\n2班,甲,丙,丙")).toMatchObject([
      {},
      { tiers: ["A"] },
      { tiers: ["A", "B"] },
    ]);
  });
});

describe("a list", () => {
  const classes = (...cells: string[]) => withColumn("任教班级", ...cells.map((cell) => `"${cell}"`));

  test.each([
    [
      "with a row for each lesson",
      "班级,学科,任课教师\n1,语文,王芳\n1,物理,张敏\n1,班会,王芳\n1,化学,\n2,语文,王芳\n2,物理,张敏\n2,校本,张敏\n2,化学,赵小磊\n3,语文,李强\n3,物理,张敏\n3,班会,张敏",
    ],
    [
      "with its classes written once",
      "编号,班级,班主任,课程,教师\n11,1班,王芳,语文,王芳\n12,,,物理,张敏\n13,2班,,语文,王芳\n14,,,物理,张敏\n15,,,化学,赵小磊\n16,3班,张敏,语文,李强\n17,,,物理,张敏",
    ],
    [
      "with a block for each class",
      "高二(1)班任课表\n学科,教师\n班主任,王芳\n语文,王芳\n物理,张敏\n高二(2)班任课表\n学科,教师\n语文,王芳\n物理,张敏\n化学,赵小磊\n高二(3)班任课表\n学科,教师\n班主任,张敏\n语文,李强\n物理,张敏",
    ],
    [
      "with posts",
      "姓名,学科,任教班级,职务\n王芳,语文,1、2,高二(1)班班主任\n李强,语文,3,副班主任\n张敏,物理,1-3,3班班主任\n赵小磊,化学,2,备课组长",
    ],
    [
      "with the class headed",
      "姓名,学科,任教班级,班主任\n王芳,语文,1、2,1\n李强,语文,3,否\n张敏,物理,1-3,是(3班)\n赵小磊,化学,2,",
    ],
  ])("%s", async (_, content) => expect(await brief(content)).toEqual(HEADED));

  test.each([
    classes("高二1-2班", "高二3班", "高二1至3班", "高二（2）"),
    classes("高二(1)(2)班", "高二(3)班、高一(2)班", "高二(1-3)班", "二班"),
    classes("1班，2班", "高一1、2班,高二3班", "1班-3班", "2.0"),
    classes("高二(1)班高二(2)班", "03", "全年级", "第2班"),
    classes("1.2", "Class 3", "1/2/3", "高2年级2班"),
    classes("一、二班", "3", "1 2 3", "2"),
    withColumn("任教班级", "1,2", 3, "1,2,3", 2),
    "姓名,学科,班级1,班级2,班级3\n王芳,语文,1,2,\n李强,语文,3,,\n张敏,物理,1,2,3\n赵小磊,化学,2,,",
    "姓名,学科,1班,2班,3班\n王芳,语文,√,√,\n李强,语文,,,5\n张敏,物理,1,1,1\n赵小磊,化学,×,√,0",
    "教师,1班,2班,3班\n王芳,语文,语文,\n李强,,,语文\n张敏,物理,物理,物理\n赵小磊,,化学,",
    "姓名,学科,任教班级\n王 芳,语文,1\n,,2\n李强,〃,3\n张敏,物理,1\n同上,同上,2\n张　敏,物理,3\n赵小磊,化学,2",
    "学科,任课教师\n语文,王芳(1、2班) 李强(3班)\n物理,张敏（1-3）\n化学,赵小磊(2班)",
    "甲,乙,丙\n语文,王芳,1班、2班\n语文,李强,3班\n物理,张敏,1-3班\n化学,赵小磊,2班",
    "序号,教师编号,班级,学科,姓名\n1,1,1,语文,王芳\n2,2,2,语文,王芳\n3,3,3,语文,李强\n4,4,1,物理,张敏\n5,5,2、3,物理,张敏\n6,6,2,化学,赵小磊",
  ])("has its classes read: %j", async (content) => expect(await brief(content)).toEqual(TEACHING));

  test.each([
    LIST,
    LIST.slice(LIST.indexOf("\n") + 1),
    LIST.replace("姓名,学科", "学科,姓名"),
    LIST.replace("姓名,学科", "XM,RJXK"),
    "姓名,学科\n王芳,高中语文\n李强,语文组\n张敏,高二年级物理(选考)\n赵小磊,化学教师",
    "Name,Subject\n王芳,Chinese teacher\n李强,语\n张敏,Grade 11 Physics\n赵小磊,CHEM",
    "姓名,学科\n王芳,高二语文\n周伟,高一语文\n李强,高二语文\n吴静,初中物理\n张敏,物理\n赵小磊,高二化学",
    "年级,学科,姓名\n1,语文,周伟\n,物理,吴静\n2,语文,王芳\n,语文,李强\n,物理,张敏\n,化学,赵小磊",
    "年级,学科,姓名\n高一,语文,周伟\n高一、高二,语文,王芳\n高二,语文,李强\n全校,物理,张敏\n高二年级,化学,赵小磊",
    "学科,教师\n语文,王 芳 李 强\n物理,张敏\n化学,赵小磊",
    '学科,教师\n语文,"王芳\n李强"\n物理,张敏；\n化学,赵小磊(组长)',
    "学科,教师\n语文,王芳,李强\n物理,张敏\n化学,赵小磊",
    "学科,教师1,教师2\n语文,王芳,李强\n物理,张敏,\n化学,赵小磊,",
    "语文,物理,化学\n王芳,张敏,赵小磊\n李强,,",
    "姓名\n语文组\n王芳\n李强\n物理组\n张敏\n化学组\n赵小磊",
    "姓名,语文,物理,化学\n王芳,√,,\n李强,√,,\n张敏,,√,\n赵小磊,,,√",
    "姓名,学科,姓名,学科\n王芳,语文,张敏,物理\n李强,语文,赵小磊,化学",
    "教师,姓名,学科\nT1040,王芳,语文\nT1023,李强,语文\nT1251,张敏,物理\nT1335,赵小磊,化学",
    "姓名,任课教师,学科\nT1040,王芳,语文\nT1023,李强,语文\nT1251,张敏,物理\nT1335,赵小磊,化学",
    "姓名,学科,岗位\n王芳,语文,教师\n周伟,,图书管理员\n李强,语文,教师\n张敏,物理,教师\n吴静,物理实验员,\n赵小磊,化学,教师",
    "学科,高一,高二,高三\n语文,周伟,王芳、李强,何平\n物理,吕静,张敏,\n化学,,赵小磊,",
    `${withColumn("学段", "高中", "高中", "高中", "高中")}\n周伟,语文,初中`,
    `${withColumn("状态", "在职", "在职", "在职", "在职")}\n周伟,语文,退休`,
    "学科,姓名,职务\n语文,王芳,\n,李强,年级组长\n物理,张敏,\n化学,赵小磊,",
    withColumn("带班数量", 2, 2, 3, 1),
    withColumn("任教班级（个）", 2, 2, 3, 1),
    withColumn("Number of classes", 2, 2, 3, 1),
    withColumn("是否班主任", 1, 0, 1, 0),
    withColumn("班主任", 1, "", 1, ""),
    withColumn("班主任", "√", "", "√", ""),
    workbook({ 语文: gridOf("姓名\n王芳\n李强"), 物理组: gridOf("姓名\n张敏"), 化学: gridOf("姓名\n赵小磊") }),
    workbook({ 名单: gridOf("学号,姓名,选科\n1,周伟,物化生"), 师资: gridOf(LIST) }),
  ])("gives each teacher once, with nothing made up: %#", async (content) =>
    expect(await brief(content)).toEqual(BARE),
  );

  test.each([
    ["最多班数", [2, 2, 3, 1], 2],
    ["工作量", [2, 2, 3, 1], 2],
    ["工作量", [10, 10, 12, 8], undefined],
    ["工作量（周课时）", [2, 2, 3, 1], undefined],
    ["Max load (periods)", [2, 2, 3, 1], undefined],
    ["最大课时", [12, 12, 12, 12], undefined],
  ])("takes %s %j for a limit of %s sections", async (heading, cells, most) =>
    expect((await read(withColumn(heading, ...cells)))[0].mostSections).toBe(most),
  );

  test.each(["物理A/B", "物理A、物理B", "物理（A、B层）", "物理AB", "物理A层+B层", "Physics A & B"])(
    "reads the tiers of %s",
    async (cell) =>
      expect(await read(`姓名;学科\n王芳;${cell}`)).toMatchObject([{ subject: "physics", tiers: ["A", "B"] }]),
  );

  test.each([
    "姓名,学科,层次,最多班数,班主任,任教班级\n甲,物理,A,2,1,1、2\n乙,物理,,,,\n丙,数学,,,,1-3班",
    'Teacher;Subject;Max sections;Head of class;Current classes\n甲;Physics A;2;Class 1;"Class 1, Class 2"\n乙;physics;;;\n丙;Maths;;no;1 2 3',
    "任课教师表\n序号,科目,教师,可教层次,班数上限,班主任班级,周课时,现任班级\n1,物理,甲,A层,2个班,高二1班,10,高二(1)(2)班\n2,,乙,不限,不限,无,8,\n3,数学,丙,,,,15,1,2,3",
    "姓名,学科,层次,最多班数,是否班主任,班级\n甲,物理,A,2,是,1\n甲,物理,A,,,2\n乙,物理,,,,\n丙,数学,,,,1/2/3",
  ])("has every field read: %#", async (text) =>
    expect(await read(text)).toEqual([
      { name: "甲", subject: "physics", tiers: ["A"], mostSections: 2, heads: LABELS[0], teaches: LABELS.slice(0, 2) },
      { name: "乙", subject: "physics" },
      { name: "丙", subject: "mathematics", teaches: LABELS },
    ]),
  );

  test("tells namesakes apart by id or by a remark", async () => {
    expect(await brief("工号,姓名,学科\n7,甲,物理\n9,甲,物理\n10,王伟(大),化学\n11,王伟（小）,化学")).toEqual([
      "王伟(大) chemistry",
      "王伟(小) chemistry",
      "甲 (7) physics",
      "甲 (9) physics",
    ]);
  });

  test.each(["物理1", "物理老师2", "physics teacher 1", "=1+1", "</b>&amp;", "a_x000D_b"])(
    "keeps the name %s",
    async (name) => expect(await brief(`姓名\t学科\n${name}\t物理`)).toEqual([`${name} physics`]),
  );

  test("keeps a surname that stands first", async () =>
    expect(await brief('Name,Subject\n"Smith, Jo",physics\n"Lee, Ann",physics')).toEqual([
      "Lee, Ann physics",
      "Smith, Jo physics",
    ]));
});

test.each([
  ["欧阳 修", "欧阳修"],
  ["王 小明 李 四", "王小明|李四"],
  ["张三 李四、王五", "张三|李四|王五"],
  ["Mary Ann Lee / Bo Li", "Mary Ann Lee|Bo Li"],
  ["阿依·古丽", "阿依·古丽"],
])("%s is %s", (cell, names) => expect(namesIn(cell).join("|")).toBe(names));

test.each([
  ["姓名,学科\n王芳,语文\n张敏,物里", "--ignore-subjects", { ignoreSubjects: ["物里"] }, ["王芳 chinese"]],
  [
    "班级,语文,物理,机器人\n1班,王芳,张敏,周伟",
    "--ignore-subjects",
    { ignoreSubjects: ["机器人"] },
    ["张敏 physics 1", "王芳 chinese 1"],
  ],
  [
    "教师,老师,学科\n王芳,周伟,语文\n张敏,吴静,物理",
    "--staff-columns name=",
    { columns: { name: "A" } },
    ["张敏 physics", "王芳 chinese"],
  ],
  ["学科,组长,教师\n语文,王芳,李强\n物理,张敏,", "name=B+C", { columns: { name: "B+C" } }, BARE.slice(0, 3)],
  ["姓名,学科,任教班级\n王芳,语文,1月2日", "classes=none", { columns: { classes: "none" } }, ["王芳 chinese"]],
  ["姓名,学科,年级\n王芳,语文,2025级\n张敏,物理,2026级", "--grade", { grade: "2026级" }, ["张敏 physics"]],
  [`高一年级任课表\n${MATRIX}`, "--grade", { grade: "高一" }, HEADED],
  [
    workbook({ 上学期: gridOf(MATRIX), 下学期: gridOf(MATRIX.replace("李强", "周伟")) }),
    "--staff-sheet",
    { sheet: "上学期" },
    HEADED,
  ],
])("what is in doubt is refused until a flag settles it: %#", async (content, flag, options, expected) => {
  await expect(read(content)).rejects.toThrow(flag);
  expect(await brief(content, options)).toEqual(expected);
});

test("several grades need --grade where the roster states none", () =>
  expect(read("姓名,学科\n王芳,高一语文\n李强,高二语文", { labels: ["1", "2"] })).rejects.toThrow(
    /does not say which grade.*--grade/,
  ));

test("bad rows are listed together", () =>
  expect(
    read("姓名,学科,最多班数,班主任\n甲,物理,两,1班\n乙,物理化学,,1班\n,物理,2,\n甲,化学,,\n丁,,,"),
  ).rejects.toThrow(
    /line 2: the most sections "两"[^]*line 3: .*more than one subject[^]*line 3: .*headed by "甲"[^]*line 4: no name[^]*line 5: "甲" has another subject on line 2[^]*line 6: no subject/,
  ));

test("whoever is left out is named", async () => {
  const voice = new Voice("f");
  await read("姓名,学科,任教班级,是否班主任\n王芳,语文,1、2、9,是\n吴静,音乐,1,", { voice });
  expect(voice.notes.join("\n")).toMatch(/heading none: 王芳[^]*left out: 吴静 \("音乐"\)[^]*not in the roster.*"9"/);
});

test("grids of likely words give teachers or a refusal", async () => {
  const words =
    ",,姓名,学科,班级,班主任,年级,高一,高二,语文,物理,化学,王芳,李强,1,2,1班,2班,〃,是,合计,课时,__proto__".split(",");
  await expectListsOrRefusals(words, read);
});
