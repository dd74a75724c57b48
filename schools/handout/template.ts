import type { Say } from "../../support/wording.js";
import { TEMPLATE } from "../reading/tables/template.js";
import { sheetOf } from "./sheet.js";
import { workbookOf } from "./workbook-file.js";

/** The blank workbook that `plan` reads back. */
export function templateWorkbook(say: Say): Promise<Buffer> {
  return workbookOf(
    Object.values(TEMPLATE).map(({ name, columns }) => ({
      ...sheetOf(say(...name), {
        columns: columns.map(({ head }) => ({ head: say(...head) })),
        rows: [columns.map(() => "")],
      }),
      columns: columns.map(() => ({ width: 22 })),
      hints: columns.map(({ help }) => say(...help)),
    })),
  );
}
