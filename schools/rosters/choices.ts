// The subjects that one row states, in whichever columns.
import { STANDARD_SUBJECT_IDS, type StandardSubject } from "../../instances/problem/subjects.js";
import { quote } from "../../instances/support/errors.js";
import { listed, plural } from "../../instances/support/wording.js";
import type { Columns } from "./columns.js";
import { readMark } from "./marks.js";
import type { Row } from "./sheet.js";
import { readSubjects } from "./subject-names.js";

/** The subjects, or the cause of the row's fault. */
export type Choices = readonly StandardSubject[] | string;

export function choiceReader({ headings, body, lists, marks }: Columns): (row: Row) => Choices {
  const hasTicks = body.some(({ cells }) =>
    marks.some(([column, subject]) => readMark(cells[column] ?? "", subject) === "tick"),
  );
  const lastHeading = headings.findLastIndex(Boolean);
  return ({ cells }) => {
    const statements: StandardSubject[][] = [];
    for (const list of lists) {
      // Subjects joined by unquoted commas spill past the last heading.
      const spill = list.includes(lastHeading)
        ? cells.slice(lastHeading + 1).filter((cell) => readSubjects(cell).unknown === null)
        : [];
      const texts = [...list.map((column) => cells[column] ?? ""), ...spill];
      const readings = texts.map(readSubjects);
      const bad = readings.findIndex(({ unknown }) => unknown !== null);
      if (bad >= 0)
        return `unknown subject ${quote(readings[bad].unknown)}${readings[bad].unknown === texts[bad] ? "" : ` in ${quote(texts[bad])}`}`;
      statements.push(readings.flatMap(({ subjects }) => subjects));
    }
    const marked: StandardSubject[] = [];
    for (const [column, subject] of marks) {
      const mark = readMark(cells[column] ?? "", subject);
      if (mark === "unknown")
        return `${quote(cells[column])} under ${quote(headings[column])} is not a mark such as 1 or √`;
      if (mark === (hasTicks ? "tick" : "cross")) marked.push(subject);
    }
    return reconcile([...statements, marked].filter((subjects) => subjects.length > 0));
  };
}

/** A full statement must take in all the others. Partial ones, such as 首选 beside a two-subject 选科, add up. */
function reconcile(statements: readonly StandardSubject[][]): Choices {
  const full = statements.find((subjects) => subjects.length >= 3);
  if (!full) return statements.length > 1 ? [...new Set(statements.flat())] : statements.flat();
  const dissent = statements.find(
    (subjects) =>
      subjects.some((subject) => !full.includes(subject)) ||
      (subjects.length >= 3 && new Set(subjects).size !== new Set(full).size),
  );
  return dissent ? `the columns disagree: ${full.join("+")} against ${dissent.join("+")}` : full;
}

/** Three different subjects in the usual order, or the cause. */
export function requireThree(choices: Choices): Choices {
  if (typeof choices === "string") return choices;
  const repeated = choices.find((subject, i) => choices.indexOf(subject) < i);
  if (repeated) return `${repeated} is chosen twice`;
  if (choices.length === 0) return "no subjects; expected three";
  if (choices.length !== 3) return `${plural(choices.length, "subject")} (${listed(choices)}); expected three`;
  return STANDARD_SUBJECT_IDS.filter((subject) => choices.includes(subject));
}
