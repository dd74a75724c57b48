import { factLines } from "../../reports/render/text.js";
import { TEMPLATE } from "../../schools/reading/tables/template.js";
import { inputError } from "../../support/errors.js";
import { statOf, writeWhole } from "../../support/files.js";
import { speaking } from "../../support/wording.js";
import { command, text } from "../support/flags.js";
import { note, print } from "../support/output.js";
import { LANG_FLAG } from "../support/school-flags.js";

export default command({
  command: "template [file]",
  describe: "Write a blank workbook for a school's students, staff and rooms",
  builder: (yargs) =>
    yargs
      .positional("file", { type: "string", describe: "The workbook to write (default school.xlsx)" })
      .options({ out: text("out", "The same, as a flag"), ...LANG_FLAG }),
  async handler(flags) {
    const { templateWorkbook } = await import("../../schools/handout/template.js");
    const [path, say] = [flags.out ?? flags.file ?? "school.xlsx", speaking(flags.lang)];
    // It may be one that somebody has spent a day filling in.
    if (statOf(path)?.isFile())
      throw inputError(
        `${path}: the file exists, and is left as it is; choose another name`,
        `${path}: 文件已存在，未作改动；请换一个名字`,
      );
    writeWhole(path, await templateWorkbook(say));
    print(
      ...Object.values(TEMPLATE).map(
        ({ name, columns }) =>
          `${say(...name)}\n${factLines(columns.map(({ head, help }) => [`  ${say(...head)}`, say(...help)]))}`,
      ),
    );
    note(
      say(
        `Wrote ${path}. Fill it in, and run: zouban plan ${path} --out my-school`,
        `已生成 ${path}。填好后运行：zouban plan ${path} --lang zh --out my-school`,
      ),
    );
  },
});
