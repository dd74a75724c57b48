import { readFileSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { shiftedGeometricMean } from "../../bench/measures/statistics.js";
import { solve } from "../../index.js";
import { hasPackage, PYTHON, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN, SMALL_SLOTTING, TIERED } from "../helpers/instances.js";

const { path, run, runWith, script, write } = workspace();
const csv = (file: string) => parse(readFileSync(path(file)), { columns: true, bom: true });
const model = (name: string, body: string, fields = "") =>
  write(
    name,
    `import * as kit from "zouban/models";\nexport default { kind: "model", ${fields} formulate(instance, parameters) {\n${body}\n} };`,
  );
write("s.json", SMALL);
// With `lose`, class B may not be taught history at home, which its optimum of 2 needs.
model(
  "cut.mjs",
  `const own = kit[parameters.base ?? "groupedModel"](instance);
   const room = instance.rooms[1].id;
   own.model.addRow("harmless", [[1, own.section(room, 0, "physics")]], "<=", 1);
   if (parameters.lose) own.model.addRow("mine", [0, 1, 2].map((t) => [1, own.section(room, t, parameters.lose)]), "<=", 0);
   own.model.addRow("later", [[1, own.model.addVariable("x_0_0_0", { upper: 1 })]], "<=", 1);
   return own;`,
);

describe("a model of a user's", () => {
  test("is caught with the row by which it loses the optimum", () => {
    for (const base of ["groupedModel", "paperModel"]) {
      const { code, json } = run("solve", "s.json", "--solver", `./cut.mjs[lose=history,base=${base}]`, "--json");
      expect([code, json().status, json().bound]).toEqual([1, "feasible", null]);
      expect(json().errors).toEqual([
        expect.stringMatching(/loses the optimum.*checked plan of 2; the row "mine_\d+" excludes/),
      ]);
    }
  });

  test("and likewise if it loses every plan, or its start", () => {
    model(
      "none.ts",
      `const own = kit.groupedModel(instance as any); own.model.addRow("never", [[1, own.sectionsOf("history")]], "<=", 0); return own;`,
    );
    expect(run("solve", "s.json", "--solver", "./none.ts").stderr).toMatch(
      /"proves" that no plan exists.*the row "never_\d+"/,
    );
    const { stderr } = run(
      "solve",
      "s.json",
      "--solver",
      "./cut.mjs[lose=history]",
      "--start",
      write("p.json", SMALL_PLAN),
    );
    expect(stderr).toMatch(/plan of 2 refutes its bound.*the row "mine_\d+"/);
  });

  test("gets the rule that its solution breaks, and the line of its own fault", () => {
    const slotting = { ...SMALL_SLOTTING, offerings: { ...SMALL_SLOTTING.offerings, X: ["physics", null, null] } };
    model(
      "bare.mjs",
      `const model = new kit.LinearModel("min"); model.addVariable("x", { upper: 1 }); return { model, decode: () => (${JSON.stringify(slotting)}) };`,
    );
    expect(run("solve", "s.json", "--solver", "./bare.mjs").stderr).toContain(
      '"physics" has 2 sections in slot 1, but only 1 teachers',
    );
    expect(run("solve", "s.json", "--solver", "./cut.mjs[lose=art]").stderr).toMatch(/no course "art".*\(cut.mjs:6\)/);
  });

  test("may be of stage 1, and is refused for another problem or version", () => {
    model(
      "admin.mjs",
      `const own = kit.paperAdminModel(instance); own.model.addRow("few", [[1, own.fixes("A", "biology")]], "<=", parameters.most); return own;`,
      'problem: "admin",',
    );
    expect(run("classes", "s.json", "--solver", "./admin.mjs[most=1]", "--json").json()).toMatchObject({
      status: "optimal",
      fixedSubjects: 6,
    });
    const lost = run("classes", "s.json", "--solver", "./admin.mjs[most=0]");
    expect([lost.code, lost.stderr]).toEqual([
      1,
      expect.stringMatching(/refutes its bound of 5; the row "few_\d+" excludes a checked plan of 6/),
    ]);
    expect(run("solve", "s.json", "--solver", "./admin.mjs").stderr).toContain(
      'for the problem "admin", and not "teaching"',
    );
    expect(run("solve", write("t.json", TIERED), "--solver", "./cut.mjs").stderr).toContain("instanceVersion: 2");
  });

  test("is exported with a legend, in which its own variable does not pass for ours", () => {
    expect(run("export", "s.json", "--model", "./cut.mjs[lose=history]", "--out", "m.lp").code).toBe(0);
    expect(readFileSync(path("m.lp"), "utf8")).toMatch(/mine_\d+: \+ 1 x_1_0_3 \+ 1 x_1_1_3 \+ 1 x_1_2_3 <= 0/);
    const legend = csv("m.legend.csv");
    expect(legend.find(({ column }) => column === "x_1_2_3")).toMatchObject({
      room: "B",
      slot: "2",
      subject: "history",
    });
    expect(legend.find(({ column }) => column === "a_1_0_3")).toMatchObject({
      class: "A",
      combination: "chemistry+biology+history",
    });
    expect(legend.at(-1)).toMatchObject({ column: expect.stringMatching(/^v\d+_x/), meaning: "x_0_0_0", room: "" });
  });

  test.each(["admin", "admin-paper", "teaching-paper", "joint"])("our %s has a meaning for every column", (name) => {
    run("export", "s.json", "--model", name, "--out", "n.mps", "--legend", "n.csv");
    expect(csv("n.csv").filter(({ meaning }) => !meaning.includes(" "))).toEqual([]);
  });
});

describe("a bench of models", () => {
  const bench = (...flags: string[]) => run("bench", "s.json", "--time-limit", "5", "--out", "b", "--json", ...flags);

  test("has their measures over seeds, their logs, and options in their keys", () => {
    const { proofs, proofTests, rows } = bench(
      "--solver",
      "./cut.mjs[opt.presolve=[on,off]]",
      "--exact-runs",
      "3",
    ).json();
    expect(proofs).toMatchObject([
      { runs: 3, solved: 3, finalGap: 0 },
      { solver: "cut[opt.presolve=off]", solved: 3 },
    ]);
    expect([proofTests[0].instances, rows[0].optimum, rows[0].best]).toEqual([1, null, 2]);
    const runs = csv("b/runs.csv");
    expect([new Set(runs.map(({ key }) => key)).size, new Set(runs.map(({ seed }) => seed)).size]).toEqual([6, 3]);
    // 36 sections, twice as many loads and shortfalls, 72 for four groups, 16 counts, and its own.
    expect(runs[0]).toMatchObject({
      columns: "197",
      relaxation: expect.stringMatching(/^\d/),
      nodes: expect.stringMatching(/^\d+$/),
    });
    const logs = [runs[0], runs[5]].map(({ log }) => readFileSync(path("b", log), "utf8"));
    expect(logs.map((log) => log.includes("Presolve is switched off"))).toEqual([false, true]);
    expect(JSON.parse(readFileSync(path("b/experiment.json"), "utf8"))).toMatchObject({ version: 4, exactRuns: 3 });
    expect(bench("--solver", "./cut.mjs[opt.presolve=on]", "--exact-runs", "2").json().reusedRuns).toBe(2);
  });

  test("counts a run without a proof at its limit, and a false proof as none", () => {
    write(
      "quitter.mjs",
      `export default { kind: "exact", solve: () => ({ solution: ${JSON.stringify(SMALL_PLAN)}, bound: 1 }) };`,
    );
    const { code, json } = bench("--solver", "./quitter.mjs,./cut.mjs[lose=history],exact");
    const [quitter, wrong, exact] = json().proofs;
    expect([code, quitter.solved, quitter.finalGap, wrong.solved, exact.solved]).toEqual([1, 0, 0.5, 0, 1]);
    for (const { shiftedSeconds } of [quitter, wrong]) expect(shiftedSeconds).toBeCloseTo(5);
    expect(json().rows[0].solvers.exact.stats).toMatchObject({ rootBound: 2, nodes: 0, searches: 1 });
    expect(shiftedGeometricMean([1, 7], 1)).toBeCloseTo(3);
  });

  test.each([
    ["mip[opt.presolv=off]", 'no option "presolv"'],
    ["./cut.mjs[threads=2]", "one thread"],
    ["mip[threads=0]", "a whole number from 1"],
    ["exact[opt.presolve=off]", "unknown parameter"],
  ])("refuses %s before any run", (solver, cause) => {
    const { code, stderr } = run("bench", "s.json", "--solver", solver, "--out", "refused");
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(() => csv("refused/runs.csv")).toThrow("ENOENT");
  });
});

describe("slottings and stats", () => {
  const printing = (...lines: string[]) => `#!/bin/sh\ncat <<'END'\n${lines.join("\n")}\nEND\n`;

  test("come from programs in either format and from modules, and become columns", () => {
    const stats = { nodes: 12, seed: 7, "=cmd": 1, word: "x" };
    script(
      "json.sh",
      printing('{"stats": {"nodes": 1}}', JSON.stringify({ slotting: SMALL_SLOTTING, stats }), '{"stats": "done"}'),
    );
    script(
      "plain.sh",
      printing(
        "slotting 0 1 2 3 2 1 -1 -1 -1  0 2 0 1 2  1 1 3 1 2  2 1 0 2 1  3 2 3 2 1",
        "stats nodes 12 cuts 1e3",
        "stats are fine",
      ),
    );
    write("plain.yaml", { kind: "heuristic", format: "plain", command: ["./plain.sh"] });
    write(
      "module.mjs",
      `export default { kind: "heuristic", solve(_, context) { context.reportStats({ nodes: 12 }); return { solution: { slotting: ${JSON.stringify(SMALL_SLOTTING)} } }; } };`,
    );
    expect(
      run("bench", "s.json", "--solver", "./json.sh,./plain.yaml,./module.mjs", "--runs", "1", "--out", "c").code,
    ).toBe(0);
    expect(csv("c/runs.csv")).toMatchObject([
      { objective: "2", nodes: "12", "stats.seed": "7", "'=cmd": "1", cuts: "" },
      { objective: "2", nodes: "12", cuts: "1000" },
      { objective: "2", nodes: "12" },
    ]);
    expect(readFileSync(path("c/report.md"), "utf8")).toMatch(/cuts *\| *– *\| *1000/);
  });

  test.skipIf(!hasPackage("ortools"))("the example on CP-SAT proves the worked example's optimum", () => {
    const PATH = dirname(resolve(PYTHON)) + delimiter + process.env.PATH;
    const result = runWith(
      { PATH },
      "solve",
      resolve("examples/dozen.json"),
      "--solver",
      resolve("examples/cp-sat"),
      "--json",
    ).json();
    expect(result).toMatchObject({
      status: "optimal",
      objective: 10,
      runs: [{ stats: { conflicts: expect.any(Number) } }],
    });
  });
});

test("the API says why it takes no solver object", () =>
  expect(solve(SMALL, { solver: { kind: "model" } as never })).rejects.toThrow(
    /process of its own.*give that file's path/,
  ));
