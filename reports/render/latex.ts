import { sum } from "../../support/arrays.js";
import type { Document } from "../content/document.js";
import { type Cell, figureColumns, notesOf, type Table, textOf } from "../content/table.js";
import { LANDSCAPE, type Layout, layOut, piecesOf, pointsOf, PORTRAIT } from "./latex-fit.js";

const COMMANDS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': '{\\ttfamily"}',
  // Braced, or the line break before them would take them for its own options.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "–": "--",
  "−": "$-$",
  "×": "$\\times$",
  "∞": "$\\infty$",
  "≥": "$\\geq$",
  "≤": "$\\leq$",
  "†": "\\textsuperscript{\\dag}",
  "§": "\\S{}",
  "‡": "\\textsuperscript{\\ddag}",
};

function escape(cell: Cell): string {
  return textOf(cell).replace(
    /[\\~^<>|"[\]*–−×∞≥≤†‡§&%$#_{}]|-(?=-)/g,
    (symbol) => COMMANDS[symbol] ?? (symbol === "-" ? "-{}" : `\\${symbol}`),
  );
}

function stacked(lines: readonly string[], side: string): string {
  return lines.length > 1
    ? `\\begin{tabular}[b]{@{}${side}@{}}${lines.map(escape).join("\\\\")}\\end{tabular}`
    : escape(lines[0] ?? "");
}

function headOf({ groups, heads }: Layout, sides: readonly string[]): string[] {
  const lines = ["\\toprule"];
  if (groups.some((group) => group.lines.join() !== "")) {
    let last = 0;
    const rule = ({ lines, span }: Layout["groups"][number]): string => (
      (last += span),
      lines.join() && `\\cmidrule(${last < heads.length ? "lr" : "l"}){${last - span + 1}-${last}}`
    );
    const cell = ({ lines, span }: Layout["groups"][number], i: number): string =>
      lines.join() === ""
        ? ""
        : `\\multicolumn{${span}}{c${i === groups.length - 1 ? "@{}" : ""}}{${stacked(lines, "c")}}`;
    lines.push(`${groups.map(cell).join(" & ")} \\\\`, groups.map(rule).join(""));
  }
  return [...lines, `${heads.map((own, i) => stacked(own, sides[i])).join(" & ")} \\\\`, "\\midrule"];
}

/** More lines than this do not fit a page, so the table is set with longtable. */
const MOST_LINES_IN_A_FLOAT = 32;

function isLong({ table, wraps }: Layout): boolean {
  const linesOf = (row: readonly Cell[]): number =>
    Math.max(...row.map((cell, i) => Math.ceil(pointsOf(cell) / (wraps[i] ?? Infinity)) || 1));
  return sum(table.rows.map(linesOf)) > MOST_LINES_IN_A_FLOAT;
}

/** Ready for \input in a portrait article. It needs booktabs, and longtable if it is long. */
export function tableToLatex(table: Table, stamp = "", width = PORTRAIT): string {
  const parts = layOut(table, width);
  return parts
    .map((layout, part) => {
      const label = ["tab:" + table.id, stamp, part > 0 && part + 1].filter(Boolean).join("-");
      // LaTeX numbers its own tables.
      const title =
        table.title.replace(/^Table \d+\. /, "") + (parts.length > 1 ? ` (part ${part + 1} of ${parts.length})` : "");
      // Later parts repeat only the warnings, which begin in capitals.
      const notes = notesOf(
        part === 0 ? layout.table : { ...layout.table, notes: table.notes.filter((note) => /^[A-Z]{5}/.test(note)) },
      );
      return partToLatex(layout, `\\caption{${escape(title)}}\\label{${label}}`, notes);
    })
    .join("");
}

function partToLatex(layout: Layout, caption: string, notes: readonly string[]): string {
  const { table, wraps, gap } = layout;
  const sides = figureColumns(table).map((isFigure) => (isFigure ? "r" : "l"));
  const columns = `@{}${sides.map((side, i) => (wraps[i] ? `p{${wraps[i]}pt}` : side)).join("")}@{}`;
  const cellOf = (cell: Cell, i: number): string =>
    wraps[i] ? `\\rightskip=0pt plus 1fil ${piecesOf(textOf(cell)).map(escape).join("\\allowbreak{}")}` : escape(cell);
  const body = [...table.rows.map((row) => `${row.map(cellOf).join(" & ")} \\\\`), "\\bottomrule"];
  const [head, size] = [headOf(layout, sides), `\\footnotesize\\setlength{\\tabcolsep}{${gap / 2}pt}`];
  const note =
    notes.length > 0
      ? `\\par\\smallskip\\noindent\\parbox{\\linewidth}{\\raggedright ${notes.map(escape).join(" ")}}`
      : "";
  const lines = isLong(layout)
    ? [
        `{${size}`,
        `\\begin{longtable}{${columns}}`,
        `${caption}\\\\`,
        ...head,
        "\\endfirsthead",
        ...head,
        "\\endhead",
        ...body,
        "\\end{longtable}",
        `${note}\\par}`,
      ]
    : [
        "\\begin{table}[htbp]",
        `\\centering${caption}\\smallskip${size}`,
        `\\begin{tabular}{${columns}}`,
        ...head,
        ...body,
        "\\end{tabular}",
        note,
        "\\end{table}",
      ];
  return `${lines.join("\n")}\n`;
}

export function toLatex({ title, warnings, findings = [], key = [], stamp, facts, tables }: Document): string {
  const body = [
    `\\section*{${escape(title)}}`,
    ...warnings.map((warning) => `\\noindent\\textbf{${escape(warning)}}\\par`),
    ...findings.map((finding) => `\\noindent ${escape(finding)}\\par\\medskip`),
    ...[...key, ...facts].map(([label, value]) => `\\noindent ${escape(label)}: ${escape(value)}\\par`),
    // LaTeX holds back only so many floats, and none past a longtable.
    ...tables
      .map((table) => tableToLatex(table, stamp, LANDSCAPE))
      .map((code, i) => (i % 6 === 0 || code.includes("{longtable}") ? `\\clearpage\n${code}` : code)),
  ].join("\n");
  const isLatin = !/[\u0180-\uffff]/.test(body);
  return [
    isLatin ? "% Compile with pdflatex." : "% Some names are not in Latin letters: compile with xelatex.",
    "\\documentclass{article}",
    isLatin
      ? "\\usepackage[T1]{fontenc}\n\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}"
      : "\\usepackage[scheme=plain,fontset=fandol]{ctex}",
    "\\usepackage[a4paper,landscape,margin=18mm]{geometry}",
    "\\usepackage{booktabs,longtable}",
    "\\begin{document}",
    body,
    "\\end{document}\n",
  ].join("\n");
}
