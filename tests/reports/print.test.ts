// What goes into a paper is compiled by a real LaTeX, and measured on the page.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { notesOf, plain, under } from "../../reports/content/table.js";
import { tableToLatex } from "../../reports/render/latex.js";
import { isInstalled, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, run, runWith, script, write } = workspace();
const read = (file: string) => readFileSync(path(file), "utf8");
const canPrint = isInstalled("pdflatex") && isInstalled("pdftotext");
const program = (name: string, ...args: string[]) => execFileSync(name, args, { cwd: path(), encoding: "utf8" });

/** Returns the page's text. Nothing may stick out, be scaled or share a label. */
function compile(body: string, options = "") {
  write(
    "paper.tex",
    `\\documentclass[${options}]{article}\\usepackage{booktabs,longtable}\\begin{document}${body}\\end{document}`,
  );
  program("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex");
  expect(read("paper.log").match(/Overfull .hbox.*|Float too large.*|.*multiply defined/g)).toBe(null);
  return program("pdftotext", "-layout", "paper.pdf", "-");
}

beforeAll(() => {
  const solvers = "exact,vns[effort=0.01],vns-paper[effort=0.01]";
  run(
    "bench",
    "--suite",
    "quick",
    "--solver",
    solvers,
    "--runs",
    "2",
    "--label",
    "vns=vns",
    "--label",
    "vns-paper=vns-paper",
    "--pdf",
    "--out",
    "q",
  );
  run("report", "q", "--columns", "students,mean,mixed", "--solver", "vns", "--out", "r");
});

describe.skipIf(!canPrint)("in a portrait article", () => {
  test.each(["10pt", "12pt"])("of %s every table fits, and Tables 3 and 4 each in one piece", (size) => {
    const files = ["q", "r"].flatMap((folder) =>
      readdirSync(path(folder, "tables")).map((file) => `${folder}/tables/${file}`),
    );
    expect(files.map(read).join()).not.toMatch(/resizebox|scalebox|tiny|scriptsize/);
    for (const table of ["comparison", "plans"])
      expect(read(`q/tables/${table}.tex`).match(/\\caption/g)).toHaveLength(1);
    const text = compile(files.map((file) => `\\input{${file}}\\clearpage`).join(""), size);
    expect(text).toMatch(/q05-900-312 +900 +\d+/);
  });

  test("a table that is far too wide loses no figure", () => {
    const solvers = Array.from({ length: 9 }, (_, i) => `mip[backend=highspy,opt.mip_heuristic_effort=0.${i}]`);
    const rows = Array.from({ length: 40 }, (_, r) => [
      `7c3-200-s${r}-teacherSlack=0-grouping=random-"sizes"=uneven_&_more`,
      "the same",
      ...solvers.flatMap((_, s) => [{ figure: `7${r + 10}${s}.25 t` }, { figure: `8${r + 10}${s}%` }]),
    ]);
    const columns = [...plain("instance", "status"), ...solvers.flatMap((name) => under(name, "CPU s", "gap"))];
    const text = compile(tableToLatex({ id: "wide", title: "Wide", columns, rows, notes: [] }));
    expect(new Set(text.match(/\b[78]\d{3}(\.25|%)/g)).size).toBe(40 * 18);
    expect(text.match(/the same/g)).toHaveLength(1);
  });

  test("the whole report compiles by itself", () => {
    expect(program("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "q/report.tex")).not.toContain(
      "Overfull \\hbox",
    );
  });

  test("a plot is one column wide, of vectors, with its font and with text of 8 pt", () => {
    const file = "q/plots/convergence.pdf";
    expect(program("pdfinfo", file)).toMatch(/Page size: +241 x/);
    expect(program("pdfimages", "-list", file).trim().split("\n")).toHaveLength(2);
    expect(program("pdffonts", file)).toMatch(/Arimo.* yes +yes/);
    const words = [
      ...program("pdftotext", "-bbox", file, "-").matchAll(
        /xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g,
      ),
    ];
    const [, , top, , bottom] = words.find((word) => word[5] === "vns-paper")!;
    expect(Number(bottom) - Number(top)).toBeGreaterThan(8);
    expect(words.filter(([, left, , right]) => Number(left) < 0 || Number(right) > 241)).toEqual([]);
  });
});

test("chosen columns stand alone, with only their notes", () => {
  const text = read("r/report.md");
  expect(text).toMatch(/\| instance \| students \| vns mean \|\n[^]*\| instance \| students \| vns mixed \|\n/);
  expect(text).not.toMatch(/Diff is|Extra counts|timed out\./);
});

test("a note explains the marks that occur, and no other", () => {
  const table = {
    id: "",
    title: "",
    columns: plain("a", "b"),
    notes: [],
    marks: { t: "late", f: "failed", e: "odd", "†": "open", "‡": "known" },
  };
  expect(notesOf({ ...table, rows: [["a f", { figure: "1.0e-3† t" }]] })).toEqual(["t: late. †: open."]);
  expect(notesOf({ ...table, rows: [["†", { figure: "≥ 3" }]] })).toEqual([]);
});

describe("a report explains itself", () => {
  const printing = (name: string, plan: object) =>
    script(name, `#!/bin/sh\n# ${name}\necho '${JSON.stringify({ plan })}'`);

  test("with a key, and with unequal time beside the claim and not in red", () => {
    const page = read("q/report.html");
    for (const words of [
      "lower is better. The weight is 5",
      "<dt>Shortfall",
      "<dt>Fixed",
      "<dt>vns-paper</dt><dd>The variable",
    ])
      expect(page).toContain(words);
    expect(page).not.toContain('class="warning"');
    expect(page).toMatch(/the best (solver|heuristic).*<\/li>\n<li>The columns did not have equal time/);
  });

  test("and names all who tie, whatever their kinds", () => {
    const solvers = [
      ...["a.sh", "b.sh", "c.sh"].map((name) => printing(name, SMALL_PLAN)),
      printing("d.sh", { ...SMALL_PLAN, offerings: { ...SMALL_PLAN.offerings, X: ["history", null, null].reverse() } }),
    ];
    run(
      "bench",
      write("s.json", { ...SMALL, shortfallWeight: 3 }),
      "--solver",
      ["exact", ...solvers].join(),
      "--runs",
      "1",
      "--out",
      "ties",
    );
    expect(read("ties/report.md")).toMatch(
      /exact, a, b and c tie as the best solvers.*against 75.00% .* for d\.[^]*a, b and c tie as the best heuristics[^]*The weight is 3/,
    );
  });

  test("and names the baseline", () => {
    run("report", "q", "--baselines", "--out", "based");
    expect(read("based/report.md")).toMatch(
      /exact (matches|beats) the best baseline, \S+, with a mean primal gap of 0.00%/,
    );
  });
});

test("a better plan goes the documented way into the library, and onto its page", () => {
  const commands = /```text\n([^]*?)```/.exec(
    readFileSync("docs/benchmark.md", "utf8").split("## Send in a record")[1],
  )![1];
  cpSync("instances/library/suites", path("library"), { recursive: true });
  const inCopy = (...args: string[]) => runWith({ ZOUBAN_LIBRARY: path("library") }, ...args);
  // The copy has an open instance whose record is easy to beat.
  const suite = JSON.parse(read("library/hard.json"));
  const file = write("h.json", { ...SMALL, name: "h99" });
  inCopy("library", "create", file, "--out", "own.json");
  inCopy(
    "library",
    "record",
    write("dear.json", { ...SMALL_PLAN, offerings: { ...SMALL_PLAN.offerings, X: [null, "history", null] } }),
    "--suite",
    "own.json",
  );
  write("library/hard.json", {
    ...suite,
    version: 2,
    entries: [...suite.entries, ...JSON.parse(read("own.json")).entries],
  });

  const { stderr } = inCopy(
    "bench",
    file,
    "--solver",
    script("mine.sh", `#!/bin/sh\necho '${JSON.stringify({ plan: SMALL_PLAN })}'`),
    "--runs",
    "1",
    "--out",
    "results/hard",
  );
  expect(stderr).toContain("NEW BEST: mine has a plan of 2 for h99, against the library's 12");
  for (const line of commands.trim().split("\n")) {
    const words = line
      .replace("PATH/TO/", "")
      .match(/"[^"]*"|\S+/g)!
      .map((word) => word.replaceAll('"', ""));
    if (words[1] === "zouban") expect(inCopy(...words.slice(2)).code).toBe(0);
  }
  expect(inCopy("library", "verify").code).toBe(0);
  const page = read("docs/values.md");
  expect(page).toMatch(
    /To get an instance[^]*To send in a plan[^]*## Open[^]*\| h99 \| hard \| other \| 2 \|.*Your name[^]*## quick[^]*## joint \(both stages at once\)/,
  );
  expect(page).toMatch(/\| hard \| [\w-]+ \| \d+ \| \d+ \| exact alone \|/);
});
