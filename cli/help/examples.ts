// By command: what to type after its name, and what that does.

type Example = readonly [typed: string, english: string, chinese?: string];

export const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  generate: [
    ["--students 270 --seed 1 --out a.json", "A school like the paper's"],
    ["--students 200 --mode 7c3 --grouping random --out b.json", "A harder one"],
    ["--like school.json --students 2000 --out c.json", "One like a school of yours"],
  ],
  classes: [
    ["a.json --out b.json", "The classes that fix the most subjects"],
    ["a.json --solver mip-paper --time-limit 10", "The same by the paper's model"],
  ],
  solve: [
    ["a.json --out result.json --html plan.html", "A proven optimum, and a page that shows it"],
    ["a.json --solver vns-paper --runs 10", "The paper's search"],
  ],
  joint: [
    ["a.json --out result.json", "The cheapest plan under any classes"],
    ["a.json --front --plot front.svg", "What each further fixed subject costs"],
  ],
  certify: [["a.json --out a.cert.gz --plan-out plan.json", "An optimum with its proof"]],
  check: [
    ["a.json result.json", "Count a plan's objective, or list the rules that it breaks"],
    ["a.json plan.json --certificate a.cert.gz", "Confirm that it is optimal"],
  ],
  export: [
    ["a.json --model teaching --out a.lp", "A model for any MIP solver"],
    ["a.json --model ./cut.mjs --out a.mps", "A model of your own"],
    ["a.json --format plain --out a.txt", "The instance as integers"],
  ],
  bench: [
    ["--suite quick", "The paper's comparison, in about a minute"],
    ["--suite hard --solver ./mine --baselines", "Your solver beside our shipped results"],
    ["--suite quick --solver mip,./cut.mjs --exact-runs 3", "Your formulation against ours"],
    ["--config examples/study.yaml", "An experiment from a file"],
  ],
  merge: [["results/mine results/vns --out results/both", "One report, with paired tests"]],
  report: [
    ["results/quick --all-tables", "Print every table of a stored experiment"],
    ["results/study --by teacherSlack,mode", "Results by two factors"],
    ["results/quick --solver mip,vns --label mip=HiGHS --pdf", "Tables and plots for a paper"],
  ],
  track: [
    ["--solver ./mine", "Add this commit's results to the history"],
    ["--range v1.0..HEAD --solver ./mine", "Measure past commits, and name those that changed it"],
  ],
  compare: [["HEAD~1 HEAD --solver ./mine", "Did the last commit make it worse?"]],
  bisect: [["v1.0 HEAD --solver ./mine", "Which commit did?"]],
  library: [
    ["list --suite hard", "Best known plans and bounds"],
    ["export --suite hard --out hard", "The instances as files"],
    ["certify --suite quick", "Prove the optima again"],
  ],
  template: [["school.xlsx", "A workbook to fill in", "生成待填写的工作簿"]],
  import: [["roster.xlsx --out school.json", "See what is read, without planning", "只读取名单，不排课"]],
  plan: [
    ["school.xlsx --out plan", "Plan a filled-in template, or any roster", "按填好的模板或学生名单排课"],
    ["roster.csv --staff staff.csv --timetable --out plan", "With teachers and the week", "同时安排教师和周课表"],
    ["roster.csv --policy fewest-moves --out plan", "With new classes", "重新编班，使走班最少"],
    ["changed.csv --from plan --out plan-2", "After a few students have changed", "少数学生改选后微调"],
  ],
};
