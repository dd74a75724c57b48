// Writes a model as an LP or a free-format MPS file.
import { range } from "../../support/arrays.js";
import type { LinearModel, Term } from "./linear-model.js";

const TERMS_PER_LINE = 8;

/** `notes` become comment lines, so they must be single lines. */
export function toLp(model: LinearModel, notes: readonly string[] = []): string {
  const expression = (terms: readonly Term[]): string =>
    // LP files have no empty sums.
    (terms.length > 0 ? terms : [[0, 0]])
      .map(([a, column], i) => {
        const gap = i > 0 && i % TERMS_PER_LINE === 0 ? "\n   " : " ";
        return `${gap}${a < 0 ? "-" : "+"} ${Math.abs(a)} ${model.names[column]}`;
      })
      .join("");
  return [
    ...notes.map((note) => `\\ ${note}`),
    model.sense === "min" ? "Minimize" : "Maximize",
    // Every column stands in the objective, in order, so that all readers know it and number it as we do.
    ` obj:${expression(model.cost.map((cost, column) => [cost, column]))}`,
    "Subject To",
    ...model.rhs.map((rhs, i) => ` ${model.rowName(i)}:${expression(model.termsOf(i))} ${model.relations[i]} ${rhs}`),
    "Bounds",
    ...model.names.map((name, column) => ` ${model.lower[column]} <= ${name} <= ${model.upper[column]}`),
    "Generals",
    ...model.names.filter((_, column) => model.integer[column]).map((name) => ` ${name}`),
    "End\n",
  ].join("\n");
}

/** Readers disagree on OBJSENSE (CBC ignores it), so a maximum is written as the minimum of its negation. */
export function toMps(model: LinearModel, notes: readonly string[] = []): string {
  const sign = model.sense === "min" ? 1 : -1;
  const entries = model.names.map((name, column) => [` ${name} obj ${sign * model.cost[column] + 0}`]);
  for (const row of range(model.rowCount))
    for (const [a, column] of model.termsOf(row))
      entries[column].push(` ${model.names[column]} ${model.rowName(row)} ${a}`);
  const columnsWhere = (integer: boolean): string[] =>
    entries.filter((_, column) => model.integer[column] === integer).map((lines) => lines.join("\n"));

  return [
    ...(sign < 0 ? ["* The objective is negated: the true optimum is minus this file's."] : []),
    ...notes.map((note) => `* ${note}`),
    "NAME zouban FREE",
    "ROWS",
    " N obj",
    ...model.relations.map((relation, row) => ` ${{ "<=": "L", "=": "E", ">=": "G" }[relation]} ${model.rowName(row)}`),
    "COLUMNS",
    " MARKER 'MARKER' 'INTORG'",
    ...columnsWhere(true),
    " MARKER 'MARKER' 'INTEND'",
    ...columnsWhere(false),
    "RHS",
    ...model.rhs.flatMap((rhs, row) => (rhs === 0 ? [] : ` rhs ${model.rowName(row)} ${rhs}`)),
    "BOUNDS",
    ...model.names.flatMap((name, column) => [
      ...(model.lower[column] === 0 ? [] : [` LO bound ${name} ${model.lower[column]}`]),
      ` UP bound ${name} ${model.upper[column]}`,
    ]),
    "ENDATA\n",
  ].join("\n");
}
