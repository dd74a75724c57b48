import { cpSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkPlan } from "../../instances/checker/check.js";
import { subsetsOf } from "../../instances/problem/subjects.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { changesBetween } from "../../schools/changes/list-changes.js";
import { matchStudents } from "../../schools/changes/match-students.js";
import { refit } from "../../schools/changes/refit.js";
import { Voice } from "../../schools/reading/tables/voice.js";
import { product, range } from "../../support/arrays.js";
import { pick, randomInt, seededRandom } from "../../support/random.js";
import { speaking } from "../../support/wording.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { run, write, path } = workspace();
const SUBJECTS = SMALL.subjects.map(({ id }) => id);

describe("a changed plan is the nearest one", () => {
  const CELLS = product([
    ["A", "B", "X"],
    [0, 1, 2],
  ]) as [string, number][];
  /** The extra room repeats the whole of A's line-up, so that a bystander has somewhere to go. */
  const PUBLISHED = {
    ...SMALL_PLAN,
    offerings: { ...SMALL_PLAN.offerings, X: ["physics", "chemistry", "biology"] },
    assignments: { ...SMALL_PLAN.assignments, S2: ["X", "X", "X"] },
  };
  const scoreOf = (instance, plan, concerned) => [
    CELLS.filter(([room, s]) => plan.offerings[room][s] !== PUBLISHED.offerings[room][s]).length,
    instance.students.filter(
      ({ id }) => !concerned.has(id) && `${plan.assignments[id]}` !== `${PUBLISHED.assignments[id]}`,
    ).length,
    checkPlan(instance, plan).objective,
  ];

  /** Every plan with at most one other section, judged by the checker. */
  function nearest(instance, concerned) {
    for (const changes of range(2)) {
      const scores = subsetsOf(CELLS, changes).flatMap((cells) =>
        product(
          cells.map(([room, s]) => [null, ...SUBJECTS].filter((k) => k !== PUBLISHED.offerings[room][s])),
        ).flatMap((taught) => {
          const offerings = structuredClone(PUBLISHED.offerings);
          cells.forEach(([room, s], i) => (offerings[room][s] = taught[i]));
          const routes = instance.students.map(({ subjects }) =>
            ROUTES.filter((route) => subjects.every((k) => route.some((room, s) => offerings[room][s] === k))),
          );
          if (["A", "B"].some((room) => new Set([null, ...offerings[room]]).size < 4)) return [];
          return seatings(instance, routes).map((chosen) => {
            const assignments = Object.fromEntries(instance.students.map(({ id }, i) => [id, chosen[i]]));
            return scoreOf(instance, { version: 1, offerings, assignments }, concerned);
          });
        }),
      );
      const [best] = scores.filter((score) => score[2] !== null).sort((a, b) => a[1] - b[1] || a[2] - b[2]);
      if (best) return best;
    }
    return null;
  }
  const seatings = ({ rooms }, routes: string[][][]) =>
    routes.reduce<string[][][]>(
      (partial, own) =>
        partial.flatMap((chosen) =>
          own
            .filter((route) =>
              route.every(
                (id, s) => chosen.filter((other) => other[s] === id).length < rooms.find((room) => room.id === id).max,
              ),
            )
            .map((route) => [...chosen, route]),
        ),
      [[]],
    );
  const ROUTES = product(range(3).map(() => ["A", "B", "X"]));

  test("by sections, then bystanders, then the objective", async () => {
    const seen = new Set<string>();
    for (const seed of range(12)) {
      const random = seededRandom(seed);
      const choices = () => pick(random, subsetsOf(SUBJECTS, 3).concat(SMALL.students.map(({ subjects }) => subjects)));
      const [changer, leaver] = [pick(random, ["S1", "S3", "S6"]), pick(random, ["S4", "S5"])];
      const instance = {
        ...SMALL,
        shortfallWeight: pick(random, [0, 0.5, 5]),
        subjects: SUBJECTS.map((id) => ({ id, teachers: id === "history" ? 1 + randomInt(random, 2) : 2 })),
        rooms: SMALL.rooms.map((room) => ({
          ...room,
          max: pick(random, room.id === "X" ? [2, 3] : room.id === "A" ? [1, 2] : [2, 3]),
          min: 1,
        })),
        students: SMALL.students
          .filter(({ id }) => id !== leaver)
          .map((student) => (student.id === changer ? { ...student, subjects: choices() } : student)),
      };
      const concerned = new Set([changer]);
      const [found, best] = [await refit(instance, PUBLISHED, concerned, UNLIMITED), nearest(instance, concerned)];
      const score = found && scoreOf(instance, found.plan, concerned);
      if (best) expect([seed, score, found!.isProven]).toEqual([seed, best, true]);
      else if (score) expect([score[0] > 1, score[2]]).toEqual([true, expect.any(Number)]);
      if (best) seen.add(best[0] > 0 ? "sections" : best[1] > 0 ? "bystanders" : "nobody");
    }
    expect(seen.size).toBe(3);
  });
});

describe("students are recognised", () => {
  const student = (text: string) => {
    const [id, name, home, choice] = text.split(" ").map((part) => (part === "-" ? undefined : part));
    return { id: id!, name, class: home, subjects: ["chemistry", "biology", choice === "h" ? "history" : "physics"] };
  };
  const match = (old: string[], now: string[], hasIds: boolean, former = {}) => {
    const published = { ...SMALL, students: old.map(student) };
    const { students, earlier } = matchStudents(
      { students: now.map(student), hasIds },
      published,
      new Map(Object.entries(former)),
      new Voice("f"),
    );
    return students.map(({ id, class: home }) => `${id} ${earlier.get(id)?.id ?? "new"} ${home ?? "-"}`);
  };

  test("by name, where we numbered them and one has left", () =>
    expect(match(["S1 甲 A p", "S2 乙 A p", "S3 丙 B p"], ["S1 乙 A h", "S2 丙 B p", "S3 丁 B p"], false)).toEqual([
      "S2 S2 A",
      "S3 S3 B",
      "S4 new B",
    ]));

  test("by name, where the school's ids are row numbers", () =>
    expect(match(["1 甲 A p", "2 乙 A p", "3 丙 B p"], ["1 乙 A p", "2 丙 B p"], true)).toEqual(["1 2 A", "2 3 B"]));

  test("by class and choices, in head-counts", () =>
    expect(match(["S1 - A p", "S2 - A h", "S3 - B h"], ["S1 - A h", "S2 - B h", "S3 - B h"], false)).toEqual([
      "S2 S2 A",
      "S3 S3 B",
      "S4 new B",
    ]));

  test("and keep their new classes, where the roster still has the old ones", () =>
    expect(
      match(["1 甲 A p", "2 乙 B p", "3 丙 B p"], ["1 甲 A p", "2 乙 A p", "3 丙 B p", "4 丁 A p"], true, { 2: "A" }),
    ).toEqual(["1 1 A", "2 2 B", "3 3 B", "4 new -"]));

  test("but may change class, though not to one that does not exist", () => {
    const old = range(20).map((i) => `${i} 名${i} A p`);
    expect(match(old, old.with(0, "0 名0 B p"), true)[0]).toBe("0 0 B");
    expect(() => match(old, old.with(0, "0 名0 Z p"), true)).toThrow('"Z", which the published plan lacks');
  });
});

describe("whatever differs between two weeks is listed", () => {
  const lesson = (room: string, subject: string, period: number, rest = {}) => ({
    ...{ day: 1, period, subject, round: "compulsory", teacher: `${subject} teacher`, room, students: [] },
    ...rest,
  });
  const first = () =>
    structuredClone({
      rounds: [{ id: "electives", instance: SMALL, plan: SMALL_PLAN }],
      staff: { version: 1, teachers: [{ name: "王", subject: "chinese", heads: "A" }], electives: {} },
      week: {
        days: ["Mon", "Tue"],
        periods: 4,
        lessons: [
          lesson("A", "physics", 1, { round: "electives", slot: 1 }),
          lesson("A", "chinese", 2),
          lesson("B", "班会", 4, { round: "fixed", teacher: null }),
        ],
      },
    });

  test.each([
    ["nothing", () => {}, []],
    ["a room", ({ rounds }) => (rounds[0].instance.rooms[0].name = "东101"), ["room A: A > 东101"]],
    ["a head teacher", ({ staff }) => (staff.teachers[0].heads = "B"), ["head A: 王 > –", "head B: – > 王"]],
    ["a day", ({ week }) => week.days.push("Wed"), ["calendar : Mon, Tue, 4 periods > Mon, Tue, Wed, 4 periods"]],
    ["a fixed lesson's time", ({ week }) => (week.lessons[2].day = 2), ["times B: Mon 4 > Tue 4"]],
    ["a fixed lesson's teacher", ({ week }) => (week.lessons[2].teacher = "李"), ["teacher B: – > 李"]],
    [
      "a fixed lesson",
      ({ week }) => (week.lessons[2].subject = "社团"),
      ["lesson B: – > 社团 Mon 4", "lesson B: 班会 Mon 4 > –"],
    ],
    [
      "a subject that is dropped",
      ({ week }) => week.lessons.splice(1, 1),
      ["lesson A: chinese chinese teacher Mon 2 > –"],
    ],
    ["one more lesson", ({ week }) => week.lessons.push(lesson("A", "chinese", 3)), ["times A:  > Mon 3"]],
    [
      "a section's lessons",
      ({ week }) => week.lessons.shift(),
      ["teacher A: physics teacher > –", "times A: Mon 1 > "],
    ],
    ["a name", ({ rounds }) => (rounds[0].instance.students[0].name = "王芳"), ["renamed S1: S1 > S1 王芳"]],
    ["the week itself", (edition) => (edition.week = null), ["calendar : Mon, Tue, 4 periods > –"]],
  ])("such as %s", (_, edit, expected) => {
    const [before, after] = [first(), first()];
    edit(after);
    const earlier = new Map(before.rounds[0].instance.students.map((student) => [student.id, student]));
    const changes = changesBetween(before, after, earlier, speaking());
    expect(changes.map((one) => `${one.kind} ${one.id}: ${one.before} > ${one.after}`)).toEqual(expected);
  });
});

describe("--from", () => {
  const rows = range(12).map((i) => `${100 + i},学生${i},${1 + (i % 2)},${i % 2 ? "政史地" : "物化生"}`);
  const roster = (name: string, own: string[]) => write(name, ["学号,姓名,班级,选科", ...own].join("\n"));
  const after = roster("after.csv", [...rows.slice(2), "101,学生1,2,物化生", "200,新生,,政史地"]);

  test("lists who changed, and says when sections must", () => {
    run("plan", roster("before.csv", rows), "--out", "first", "--min-size", "1", "--max-size", "7");
    const result = run("plan", after, "--from", "first", "--out", "second", "--json");
    const { changes, status, instance } = result.json();
    expect([status, instance.rooms[0].max, changes.entries.map(({ kind, id }) => `${kind} ${id}`)]).toEqual([
      "feasible",
      7,
      ["joined 200", "left 100", "changed 101"],
    ]);

    // Three subjects that are now taught in two slots need one more section.
    const { offerings } = JSON.parse(readFileSync(path("first", "plan.json"), "utf8"));
    const odd = roster("odd.csv", [...rows, `200,新生,1,${offerings[1][0]}+${offerings[2][0]}+${offerings[1][1]}`]);
    const forced = run("plan", odd, "--from", "first", "--out", "third");
    expect([forced.code, forced.stderr, forced.stdout]).toEqual([
      0,
      expect.stringMatching(/other rooms: 0\.\n.*no longer all serve, so 1 of them changed/),
      expect.stringMatching(/section: X\d slot 3\n {2}− –\n {2}\+ [a-z]+/),
    ]);
  });

  test("numbers its editions, and tells apart two that have one number", () => {
    const titles = ["first", "second", "third"].map((folder) =>
      /<title>.* edition (\d), \d{4}-\d\d-\d\d \d\d:\d\d \((\w+)\)/.exec(
        readFileSync(path(folder, "plan.html"), "utf8"),
      )!,
    );
    expect([titles.map((title) => title[1]), new Set(titles.map((title) => title[2])).size]).toEqual([
      ["1", "2", "2"],
      3,
    ]);
  });

  test("refuses another school, a folder without a plan, and new classes", () => {
    const strangers = roster("strangers.csv", ["900,某人,1,物化生"]);
    const causes = [
      [strangers, "first"],
      [after, "nowhere"],
      [after, "first", "--regroup"],
    ].map(([file, ...rest]) => run("plan", file, "--out", "none", "--from", ...rest).stderr);
    expect(causes).toEqual(
      [/only 0 of its 1 students/, /holds no instance.json/, /keeps the published classes/].map((one) =>
        expect.stringMatching(one),
      ),
    );
    expect(existsSync(path("none", "plan.json"))).toBe(false);
  });

  test("takes a tiered plan of 9a849eb with its teachers, and changes nothing for the same students", () => {
    cpSync("tests/fixtures/9a849eb", path("old"), { recursive: true });
    const { plan, changes, staff } = run("plan", "old/instance.json", "--from", "old", "--out", "new", "--json").json();
    const stored = (name: string) => JSON.parse(readFileSync(path("old", name), "utf8"));
    expect([plan, changes.entries, staff.electives]).toEqual([stored("plan.json"), [], stored("staff.json").electives]);
  });
});
