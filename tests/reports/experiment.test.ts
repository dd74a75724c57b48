import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { beforeAll, expect, test } from "vitest";
import { workspace } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";

const { path, write, run } = workspace();
const NAMES = ["<b>&_%", "=1+1", "高二 [a|b]\\"];
const read = (file: string) => readFileSync(path("out", file), "utf8");
let summary;

beforeAll(() => {
  const rooms = SMALL.rooms.map((room) => (room.id === "X" ? { ...room, id: '<script>"&' } : room));
  const trivial = { ...SMALL, students: SMALL.students.filter(({ id }) => id !== "S3" && id !== "S6") };
  const infeasible = { ...SMALL, subjects: SMALL.subjects.map((subject) => ({ ...subject, teachers: 0 })) };
  const files = [{ ...SMALL, rooms }, trivial, infeasible].map((instance, i) =>
    write(`${i}.json`, { ...instance, name: NAMES[i] }),
  );
  const crash = write("<i>&.mjs", 'export default { kind: "heuristic", solve() { throw new Error("<u>oops"); } };');
  summary = run(
    "bench",
    ...files,
    "--solver",
    "vns,exact",
    "--solver",
    crash,
    "--runs",
    "2",
    "--out",
    "out",
    "--json",
  ).json();
});

test("rows give optima, gaps and failures", () => {
  expect(
    summary.rows.map(({ optimum, status, solvers }) => [optimum, status, solvers.vns.gap, solvers["<i>&"].failures]),
  ).toEqual([
    [2, "optimal", 0, 2],
    [0, "optimal", 0, 2],
    [null, "infeasible", null, 2],
  ]);
  expect(summary.tests).toMatchObject([{ first: "vns", second: "<i>&", instances: 2, meanDifference: -1, effect: -1 }]);
});

test("the page keeps names as text and needs nothing else", () => {
  const { document } = parseHTML(read("report.html"));
  expect([...document.querySelectorAll("#comparison tbody tr td:first-child")].map((cell) => cell.textContent)).toEqual(
    NAMES,
  );
  expect(document.querySelectorAll("b, i, u, script, link, img, [src], [href]:not([href^='#'])")).toHaveLength(0);
  expect(document.querySelectorAll("svg").length).toBe(9);
  expect([...document.querySelectorAll(".warning")].map(({ textContent }) => textContent).join()).toContain("<u>oops");
});

test("every plot is a standalone SVG with nothing left unescaped", () => {
  const files = readdirSync(path("out", "plots"));
  expect(files).toEqual([
    "bounds.svg",
    "convergence.svg",
    "cpu-by-size.svg",
    "gaps.svg",
    "performance-profiles.svg",
    "plan-1.svg",
    "plan-2.svg",
    "proof-profiles.svg",
    "time-to-target.svg",
  ]);
  for (const file of files) {
    expect(read(`plots/${file}`)).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    expect(read(`plots/${file}`)).not.toMatch(/<script|<i>|NaN|&(?!(amp|lt|gt|quot|#\d+);)/);
  }
});

test("LaTeX and Markdown escape names", () => {
  expect(read("report.tex")).toContain("\\textless{}b\\textgreater{}\\&\\_\\%");
  expect(read("report.tex")).toContain("高二 {[}a\\textbar{}b{]}\\textbackslash{}");
  expect(read("report.tex")).toContain("{ctex}");
  expect(read("report.md")).toContain("| &lt;b&gt;&amp;\\_% |");
  expect(read("report.md")).toContain("| 高二 \\[a\\|b\\]\\\\ |");
});

test("CSV defuses formulas and keeps numbers", () => {
  const rows = parse(read("summary.csv"), { bom: true, columns: true }) as Record<string, string>[];
  expect(rows.filter(({ solver }) => solver === "vns").map(({ instance, best }) => [instance, best])).toEqual([
    [NAMES[0], "2"],
    ["'=1+1", "0"],
    [NAMES[2], ""],
  ]);
});

test("report rebuilds the same files from the stored runs", () => {
  expect(run("report", "out", "--out", "again").code).toBe(0);
  for (const file of ["report.html", "report.tex", "runs.csv"])
    expect(readFileSync(path("again", file), "utf8")).toBe(read(file));
});

test("the page opens with its findings, and its contents lead to its tables", () => {
  const { document } = parseHTML(read("report.html"));
  expect(document.querySelector("section")!.id).toBe("findings");
  expect([...document.querySelectorAll("#findings li")].map((item) => item.textContent)).toEqual([
    "The optimum is proven for 2 of 3 instances, and 1 proven to have no plan: exact proved 3.",
    expect.stringMatching(/^exact and vns tie as the best solvers/),
    expect.stringMatching(
      /^vns is the best heuristic: .* on the 2 of 3 instances that compare is 0\.00% .* against 100\.00% .* not significant \(corrected p = 0\.500\)/,
    ),
    expect.stringMatching(/^The columns did not have equal time: vns stopped/),
    "All 15 runs ended. Failed: 6 of <i>&. Without a plan: 6 of <i>&.",
  ]);
  const targets = [...document.querySelectorAll("nav a")].map((link) => link.getAttribute("href")!);
  expect(targets).toHaveLength(document.querySelectorAll("table").length + 1);
  expect(targets.filter((target) => !document.querySelector(target))).toEqual([]);
});

test("the terminal gets three tables, or all on request, and none wider than 120 columns", () => {
  const [brief, full] = [run("report", "out").stdout, run("report", "out", "--all-tables").stdout];
  expect([brief, full].map((text) => text.includes("Spread over runs"))).toEqual([false, true]);
  expect(brief).toMatch(/^Table 3[^]*f: failed[^]*Table 4[^]*Solvers over all instances/);
  expect(`${brief}${full}`.split("\n").filter((line) => line.length > 120)).toEqual([]);
});
