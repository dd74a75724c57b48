import { NO_STEP } from "../../instances/problem/weight.js";
import { sum } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import type { Legend } from "./legend.js";

/** A coefficient, and the variable that it multiplies. */
export type Term = readonly [coefficient: number, variable: number];
export type Relation = "<=" | "=" | ">=";

export interface VariableSpec {
  /** Default 0. */
  readonly lower?: number;
  /** It must be finite, so that no model is unbounded. */
  readonly upper: number;
  /** Its coefficient in the objective. Default 0. */
  readonly cost?: number;
  /** Default true. */
  readonly integer?: boolean;
}

/** A model has passed the size given to `LinearModel.upTo`. */
export class Outgrown extends Error {
  constructor(readonly model: LinearModel) {
    super("the model has outgrown its limit");
  }
}

/** A mixed-integer program that belongs to no solver: `new LinearModel("min")` or `"max"`. A variable is its number, from 0. */
export class LinearModel {
  private static most = Infinity;

  /** @internal Calls `build`, but ends it with `Outgrown` once any model has more rows or variables than this. */
  static upTo<Built>(most: number, build: () => Built): Built {
    LinearModel.most = most;
    try {
      return build();
    } finally {
      LinearModel.most = Infinity;
    }
  }

  /** @internal */
  readonly names: string[] = [];
  /** By variable, its least value. It may be changed. */
  readonly lower: number[] = [];
  /** By variable, its greatest value. It may be changed. */
  readonly upper: number[] = [];
  /** By variable, its coefficient in the objective. It may be changed. */
  readonly cost: number[] = [];
  /** By variable, whether it must be whole. It may be changed. */
  readonly integer: boolean[] = [];

  /** @internal */
  readonly families: string[] = [];
  /** @internal */
  readonly relations: Relation[] = [];
  /** @internal */
  readonly rhs: number[] = [];
  /** @internal Row `i` owns `variables` and `coefficients` from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: number[] = [0];
  /** @internal */
  readonly variables: number[] = [];
  /** @internal */
  readonly coefficients: number[] = [];
  /** @internal What the first `count` variables mean. Any after them are a user's. */
  legend: { readonly meanings: Legend; readonly count: number } = { meanings: {}, count: 0 };
  /** By variable, its last place in `variables`. */
  private readonly lastPlace: number[] = [];

  constructor(
    /** Whether the objective is minimised or maximised. */
    readonly sense: "min" | "max",
    /** The optimum is known to be a multiple of this, which lets a back end round its bound. A solver's model gets its problem's. */
    public step = NO_STEP,
  ) {
    if (sense !== "min" && sense !== "max") throw new Error(`a model's sense is "min" or "max", not ${quote(sense)}`);
  }

  /** How many variables it has. */
  get variableCount(): number {
    return this.names.length;
  }

  /** How many rows it has. */
  get rowCount(): number {
    return this.rhs.length;
  }

  /** Returns the new variable. Its name is for model files. */
  addVariable(name: string, spec: VariableSpec): number {
    if (this.variableCount >= LinearModel.most) throw new Outgrown(this);
    const { lower = 0, upper, cost = 0, integer = true } = spec ?? {};
    if (!Number.isFinite(lower + upper + cost))
      throw new Error(`the variable ${quote(name)} needs a finite upper, and any lower or cost must be finite too`);
    this.lower.push(lower);
    this.upper.push(upper);
    this.cost.push(cost);
    this.integer.push(integer);
    this.lastPlace.push(-1);
    return this.names.push(String(name)) - 1;
  }

  /** @internal A variable for the sum of others, to branch on. */
  addTotal(name: string, variables: readonly number[], upper?: number): number {
    const total = this.addVariable(name, { upper: upper ?? sum(variables.map((variable) => this.upper[variable])) });
    this.addRow("total", [[-1, total], ...times(1, variables)], "=", 0);
    return total;
  }

  /** Adds a constraint. Its `family` names it in files and messages. Terms of one variable are added up. */
  addRow(family: string, terms: Iterable<Term>, relation: Relation, rhs: number): void {
    if (this.rowCount >= LinearModel.most) throw new Outgrown(this);
    const { variables, coefficients, lastPlace } = this;
    const first = variables.length;
    if ((relation !== "<=" && relation !== "=" && relation !== ">=") || !Number.isFinite(rhs))
      throw new Error(`the row ${quote(family)} must end in "<=", "=" or ">=" and a finite number`);
    for (const term of terms) {
      const [coefficient, variable] = Array.isArray(term) ? (term as Term) : [NaN, NaN];
      if (!Number.isFinite(coefficient) || !Number.isInteger(variable) || lastPlace[variable] === undefined) {
        for (const added of variables.splice(first)) lastPlace[added] = -1;
        coefficients.length = first;
        throw new Error(`the row ${quote(family)} has the term [${term}], where [coefficient, variable] is expected`);
      }
      if (coefficient === 0) continue;
      if (lastPlace[variable] >= first) coefficients[lastPlace[variable]] += coefficient;
      else {
        lastPlace[variable] = variables.push(variable) - 1;
        coefficients.push(coefficient);
      }
    }
    this.starts.push(variables.length);
    this.families.push(String(family));
    this.relations.push(relation);
    this.rhs.push(rhs);
  }

  /** @internal variable ≤ most · other. */
  addCap(family: string, variable: number, most: number, other: number): void {
    this.addRow(family, [...times(1, [variable]), [-most, other]], "<=", 0);
  }

  /** @internal For the variables so far. */
  explain(meanings: Legend): this {
    this.legend = { meanings, count: this.variableCount };
    return this;
  }

  /** @internal A copy with the first `rows` rows. */
  copy(rows = this.rowCount): LinearModel {
    const copy = new LinearModel(this.sense, this.step);
    const { lower, upper, cost, integer } = this;
    this.names.forEach((name, v) =>
      copy.addVariable(name, { lower: lower[v], upper: upper[v], cost: cost[v], integer: integer[v] }),
    );
    for (let row = 0; row < rows; row++)
      copy.addRow(this.families[row], this.termsOf(row), this.relations[row], this.rhs[row]);
    return copy;
  }

  /** @internal */
  termsOf(row: number): Term[] {
    const terms: Term[] = [];
    for (let at = this.starts[row]; at < this.starts[row + 1]; at++)
      terms.push([this.coefficients[at], this.variables[at]]);
    return terms;
  }

  /** @internal */
  objectiveAt(values: ArrayLike<number>): number {
    return this.cost.reduce((total, cost, variable) => total + cost * values[variable], 0);
  }

  /** @internal Whether a point meets every bound, row and integrality condition. */
  admits(values: ArrayLike<number>, tolerance = 1e-4): boolean {
    const variableHolds = (variable: number): boolean =>
      values[variable] >= this.lower[variable] - tolerance &&
      values[variable] <= this.upper[variable] + tolerance &&
      (!this.integer[variable] || Math.abs(values[variable] - Math.round(values[variable])) <= tolerance);
    const rowHolds = (relation: Relation, row: number): boolean => {
      const excess = this.termsOf(row).reduce((total, [a, variable]) => total + a * values[variable], -this.rhs[row]);
      return (relation === ">=" || excess <= tolerance) && (relation === "<=" || excess >= -tolerance);
    };
    return this.names.every((_, variable) => variableHolds(variable)) && this.relations.every(rowHolds);
  }
}

/** The terms of `coefficient × Σ variables`. */
export function times(coefficient: number, variables: readonly number[]): Term[] {
  return variables.map((variable) => [coefficient, variable]);
}

export function variablesOf(counts: readonly { readonly variable: number }[]): number[] {
  return counts.map(({ variable }) => variable);
}

/** A model, and the way from its variables' values back to the instance. */
export interface Formulation<Solution> {
  /** Its objective must be the problem's own. */
  readonly model: LinearModel;
  /** Turns the values of all variables into a solution. Round those that should be whole. */
  decode(values: ArrayLike<number>): Solution;
  /** Gives the variables that settle a valid solution. Without it, a back end gets no start. */
  encode?(solution: Solution): Fixing[];
}

/** A variable and its value. */
export type Fixing = readonly [variable: number, value: number];

export interface Branching {
  /** Variables to branch on, most important first. The model must be solved once they are all whole. */
  readonly priorities: readonly (readonly number[])[];
  /** Variables that stand for one thing in slots 1, 2 and 3. Permuting slots must map the model onto itself. */
  readonly slotTriples: readonly (readonly number[])[];
  /** Variables that permuting slots leaves alone. Any other that is in no triple is taken to belong to one slot. */
  readonly slotFree?: readonly number[];
  /** Variables that between them settle all the others in `priorities`. Default: all. */
  readonly decisive?: readonly number[];
  /** Sets of those whose sum is given. Once their lower bounds reach it, they are settled. */
  readonly quotas?: readonly { readonly variables: readonly number[]; readonly total: number }[];
}
