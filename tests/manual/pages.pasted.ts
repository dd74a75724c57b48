// Pastes the commands of the manual's first pages into a shell, as a user does who has installed the tarball.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { isInstalled, workspace } from "../helpers/cli.js";

const { path, write } = workspace();
const MINUTES = 60_000;
const shell = async (script: string, cwd: string) => {
  const env = { ...process.env, ZOUBAN_PYTHON: "" };
  const { stdout, stderr } = await promisify(execFile)("bash", ["-ec", script], { cwd, env, maxBuffer: 2 ** 26 });
  return stdout + stderr;
};

beforeAll(async () => {
  write("package.json", "{}");
  await shell(`npm pack --silent --pack-destination "${path()}"`, ".");
  await shell("npm install --silent ./zouban-*.tgz", path());
}, 5 * MINUTES);

const SCHOOL_FILES = ["results/week/plan.xlsx", "results/week-2/week.json"];

const PAGES = [
  {
    page: "reproduce",
    needs: ["python3"],
    says: [/Table 3/, /Table 4/, /mip\[backend=cplex\]/, /so the plan is optimal/],
    leaves: ["results/quick/report.html"],
  },
  {
    page: "benchmark",
    needs: ["g++"],
    // The pages run side by side, so a column may be starved. Nothing else may make its time unequal.
    says: [/vns §/, /had equal time|not have equal time: (\S+ was starved of a core(, and )?)+\./],
    leaves: ["results/both/report.html", "results/values.html"],
  },
  {
    page: "formulations",
    needs: ["python3"],
    says: [
      /relaxation \d/,
      /the row "enough_\d+" excludes that plan/,
      /Caught/,
      /cut\[backend=cplex\] +\d+\/24 /,
      /Paired tests of time to proof/,
    ],
    leaves: ["results/cut/plots/bounds.svg", "results/cut/logs", "results/cut.legend.csv"],
  },
  {
    page: "studying",
    needs: ["pdflatex"],
    says: [/Results by students and classes/, /Results by mixing/, /Output written on paper.pdf \(1 page/],
    leaves: ["results/hardness/columns.csv", "results/like.json.factors"],
  },
  {
    page: "tracking",
    needs: ["git", "g++"],
    says: [
      /Skipping \w+: .*the build failed/,
      /got worse at \w+: time \+.*"Ease debugging"/,
      /first worse commit is \w+: Ease debugging/,
      /would not be merged/,
    ],
    leaves: ["results/mine/results/history/history.html", "results/mine/verdict.md"],
  },
  {
    page: "example",
    needs: [],
    says: [/Objective 10: 5 moves and a shortfall of 1/, /optimal \(proven\)\nObjective: +10\n/],
    leaves: [],
  },
  {
    page: "school",
    needs: ["fet-cl"],
    says: [/no clash/, /1 student changed, 1 joined and 1 left. Other students with other rooms: 0/],
    leaves: SCHOOL_FILES,
  },
  { page: "school.zh", needs: ["fet-cl"], says: [/均无冲突/, /改选或转班 1 人/], leaves: SCHOOL_FILES },
];

for (const { page, needs, says, leaves } of PAGES)
  test.concurrent.skipIf(!needs.every(isInstalled))(
    `the commands of ${page}.md work when pasted`,
    async () => {
      const text = readFileSync(path("node_modules/zouban/docs", `${page}.md`), "utf8");
      mkdirSync(path(page));
      write(`${page}/package.json`, "{}");
      symlinkSync(path("node_modules"), path(page, "node_modules"));
      const output = await shell(
        [...text.matchAll(/^```sh\n([^]*?)^```$/gm)].map(([, block]) => block).join(""),
        path(page),
      );
      for (const words of says) expect(output).toMatch(words);
      expect(leaves.filter((file) => !existsSync(path(page, file)))).toEqual([]);
    },
    10 * MINUTES,
  );
