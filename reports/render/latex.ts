import type { Document } from "../content/document.js";
import { type Cell, figureColumns, groupSpans, type Table, textOf } from "../content/table.js";

const COMMANDS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\textquotedbl{}",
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
  "‡": "\\textsuperscript{\\ddag}",
};

function escape(cell: Cell): string {
  return textOf(cell).replace(
    /[\\~^<>|"[\]*–−×∞≥≤†‡&%$#_{}]|-(?=-)/g,
    (symbol) => COMMANDS[symbol] ?? (symbol === "-" ? "-{}" : `\\${symbol}`),
  );
}

function headOf(table: Table): string[] {
  const lines = ["\\toprule"];
  if (table.columns.some(({ group }) => group)) {
    const spans = groupSpans(table);
    let last = 0;
    lines.push(`${spans.map(({ group, span }) => `\\multicolumn{${span}}{c}{${escape(group)}}`).join(" & ")} \\\\`);
    lines.push(
      spans.map(({ group, span }) => ((last += span), group && `\\cmidrule(lr){${last - span + 1}-${last}}`)).join(""),
    );
  }
  return [...lines, `${table.columns.map(({ head }) => escape(head)).join(" & ")} \\\\`, "\\midrule"];
}

/** More rows than this do not fit a page, so the table is set with longtable. */
const MOST_ROWS_IN_A_FLOAT = 32;

/** Ready for \input. It needs booktabs and graphicx, and longtable if it is long. */
export function tableToLatex(table: Table): string {
  const alignment = figureColumns(table)
    .map((isFigure) => (isFigure ? "r" : "l"))
    .join("");
  const body = table.rows.map((row) => `${row.map(escape).join(" & ")} \\\\`);
  // LaTeX numbers its own tables.
  const caption = `\\caption{${escape(table.title.replace(/^Table \d+\. /, ""))}}\\label{tab:${table.id}}`;
  const notes = `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${table.notes.map(escape).join(" ")}}`;
  const lines =
    table.rows.length > MOST_ROWS_IN_A_FLOAT
      ? [
          "{\\footnotesize",
          `\\begin{longtable}{${alignment}}`,
          `${caption}\\\\`,
          ...headOf(table),
          "\\endfirsthead",
          ...headOf(table),
          "\\endhead",
          ...body,
          "\\bottomrule",
          "\\end{longtable}",
          `\\noindent${notes}}`,
        ]
      : [
          "\\begin{table}[htbp]",
          `\\centering\\footnotesize${caption}\\smallskip`,
          "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%",
          `\\begin{tabular}{${alignment}}`,
          ...headOf(table),
          ...body,
          "\\bottomrule",
          "\\end{tabular}}",
          notes,
          "\\end{table}",
        ];
  return `${lines.join("\n")}\n`;
}

export function toLatex({ title, warnings, findings = [], facts, tables }: Document): string {
  const body = [
    `\\section*{${escape(title)}}`,
    ...warnings.map((warning) => `\\noindent\\textbf{${escape(warning)}}\\par`),
    ...findings.map((finding) => `\\noindent ${escape(finding)}\\par\\medskip`),
    ...facts.map(([label, value]) => `\\noindent ${escape(label)}: ${escape(value)}\\par`),
    ...tables.map(
      (table) => `${table.rows.length > MOST_ROWS_IN_A_FLOAT ? "\\clearpage\n" : ""}${tableToLatex(table)}`,
    ),
  ].join("\n");
  const isLatin = !/[\u0180-\uffff]/.test(body);
  return [
    isLatin ? "% Compile with pdflatex." : "% Some names are not in Latin letters: compile with xelatex.",
    "\\documentclass{article}",
    isLatin
      ? "\\usepackage[T1]{fontenc}\n\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}"
      : "\\usepackage[scheme=plain,fontset=fandol]{ctex}",
    "\\usepackage[a4paper,landscape,margin=18mm]{geometry}",
    "\\usepackage{booktabs,graphicx,longtable}",
    "\\begin{document}",
    body,
    "\\end{document}\n",
  ].join("\n");
}
