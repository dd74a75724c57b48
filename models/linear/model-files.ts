// Writes a model as an LP or a free-format MPS file.
import { range } from "../../support/arrays.js";
import type { LinearModel, Term } from "./linear-model.js";

const TERMS_PER_LINE = 8;

/** A reader would take other names for numbers or keywords, or could not read them at all. */
const SAFE_NAME = /^(?!inf|nan|[ev]\d)[a-z]\w{0,40}$/i;

/** By variable, its name in a file. A user's is kept if it is safe, has an underscore and is the only one. */
export function columnNames({ names }: LinearModel): string[] {
  const taken = new Set<string>();
  return names.map((name, variable) =>
    SAFE_NAME.test(name) && name.includes("_") && taken.size < taken.add(name).size
      ? name
      : `v${variable}_${name.replace(/\W/g, "").slice(0, 20)}`,
  );
}

export function rowName({ families }: LinearModel, row: number): string {
  return `${SAFE_NAME.test(families[row]) ? families[row] : "row"}_${row}`;
}

/** `notes` become comment lines, so they must be single lines. */
export function toLp(model: LinearModel, notes: readonly string[] = []): string {
  const names = columnNames(model);
  const expression = (terms: readonly Term[]): string =>
    // LP files have no empty sums.
    (terms.length > 0 ? terms : [[0, 0]])
      .map(([a, variable], i) => {
        const gap = i > 0 && i % TERMS_PER_LINE === 0 ? "\n   " : " ";
        return `${gap}${a < 0 ? "-" : "+"} ${Math.abs(a)} ${names[variable]}`;
      })
      .join("");
  return [
    ...notes.map((note) => `\\ ${note}`),
    model.sense === "min" ? "Minimize" : "Maximize",
    // Every variable stands in the objective, in order, so that all readers know it and number it as we do.
    ` obj:${expression(model.cost.map((cost, variable) => [cost, variable]))}`,
    "Subject To",
    ...model.rhs.map((rhs, i) => ` ${rowName(model, i)}:${expression(model.termsOf(i))} ${model.relations[i]} ${rhs}`),
    "Bounds",
    ...names.map((name, variable) => ` ${model.lower[variable]} <= ${name} <= ${model.upper[variable]}`),
    "Generals",
    ...names.filter((_, variable) => model.integer[variable]).map((name) => ` ${name}`),
    "End\n",
  ].join("\n");
}

/** Readers disagree on OBJSENSE (CBC ignores it), so a maximum is written as the minimum of its negation. */
export function toMps(model: LinearModel, notes: readonly string[] = []): string {
  const [names, rows] = [columnNames(model), range(model.rowCount).map((row) => rowName(model, row))];
  const sign = model.sense === "min" ? 1 : -1;
  const entries = names.map((name, variable) => [` ${name} obj ${sign * model.cost[variable] + 0}`]);
  for (const row of range(model.rowCount))
    for (const [a, variable] of model.termsOf(row)) entries[variable].push(` ${names[variable]} ${rows[row]} ${a}`);
  const variablesWhere = (integer: boolean): string[] =>
    entries.filter((_, variable) => model.integer[variable] === integer).map((lines) => lines.join("\n"));

  return [
    ...(sign < 0 ? ["* The objective is negated: the true optimum is minus this file's."] : []),
    ...notes.map((note) => `* ${note}`),
    "NAME zouban FREE",
    "ROWS",
    " N obj",
    ...model.relations.map((relation, row) => ` ${{ "<=": "L", "=": "E", ">=": "G" }[relation]} ${rows[row]}`),
    "COLUMNS",
    " MARKER 'MARKER' 'INTORG'",
    ...variablesWhere(true),
    " MARKER 'MARKER' 'INTEND'",
    ...variablesWhere(false),
    "RHS",
    ...model.rhs.flatMap((rhs, row) => (rhs === 0 ? [] : ` rhs ${rows[row]} ${rhs}`)),
    "BOUNDS",
    ...names.flatMap((name, variable) => [
      ...(model.lower[variable] === 0 ? [] : [` LO bound ${name} ${model.lower[variable]}`]),
      ` UP bound ${name} ${model.upper[variable]}`,
    ]),
    "ENDATA\n",
  ].join("\n");
}
