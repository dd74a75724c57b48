import { sum } from "../../support/arrays.js";

export type Term = readonly [coefficient: number, variable: number];
export type Relation = "<=" | "=" | ">=";

export interface VariableSpec {
  readonly lower?: number;
  readonly upper: number;
  readonly cost?: number;
  readonly integer?: boolean;
}

/** A model has passed the size given to `LinearModel.upTo`. */
export class Outgrown extends Error {
  constructor(readonly model: LinearModel) {
    super("the model has outgrown its limit");
  }
}

/** A mixed-integer program that belongs to no solver. Every variable has finite bounds, so none is unbounded. */
export class LinearModel {
  private static most = Infinity;

  /** Calls `build`, but ends it with `Outgrown` once any model has more rows or variables than this. */
  static upTo<Built>(most: number, build: () => Built): Built {
    LinearModel.most = most;
    try {
      return build();
    } finally {
      LinearModel.most = Infinity;
    }
  }

  /** Built from positions, never from users' ids, so that any text is safe in a model file. */
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly cost: number[] = [];
  readonly integer: boolean[] = [];

  readonly families: string[] = [];
  readonly relations: Relation[] = [];
  readonly rhs: number[] = [];
  /** Row `i` owns `variables` and `coefficients` from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: number[] = [0];
  readonly variables: number[] = [];
  readonly coefficients: number[] = [];

  /** @param step the optimum is known to be a multiple of this, which lets a back end round its bound. */
  constructor(
    readonly sense: "min" | "max",
    readonly step = 1,
  ) {}

  get variableCount(): number {
    return this.names.length;
  }

  get rowCount(): number {
    return this.rhs.length;
  }

  addVariable(name: string, { lower = 0, upper, cost = 0, integer = true }: VariableSpec): number {
    if (this.variableCount >= LinearModel.most) throw new Outgrown(this);
    this.lower.push(lower);
    this.upper.push(upper);
    this.cost.push(cost);
    this.integer.push(integer);
    return this.names.push(name) - 1;
  }

  /** A variable for the sum of others, to branch on. */
  addTotal(name: string, variables: readonly number[], upper?: number): number {
    const total = this.addVariable(name, { upper: upper ?? sum(variables.map((variable) => this.upper[variable])) });
    this.addRow("total", [[-1, total], ...times(1, variables)], "=", 0);
    return total;
  }

  /** A variable may stand in `terms` once at most. */
  addRow(family: string, terms: Iterable<Term>, relation: Relation, rhs: number): void {
    if (this.rowCount >= LinearModel.most) throw new Outgrown(this);
    for (const [coefficient, variable] of terms) {
      if (coefficient === 0) continue;
      this.variables.push(variable);
      this.coefficients.push(coefficient);
    }
    this.starts.push(this.variables.length);
    this.families.push(family);
    this.relations.push(relation);
    this.rhs.push(rhs);
  }

  /** variable ≤ most · other. */
  addCap(family: string, variable: number, most: number, other: number): void {
    this.addRow(family, [...times(1, [variable]), [-most, other]], "<=", 0);
  }

  termsOf(row: number): Term[] {
    const terms: Term[] = [];
    for (let at = this.starts[row]; at < this.starts[row + 1]; at++)
      terms.push([this.coefficients[at], this.variables[at]]);
    return terms;
  }

  rowName(row: number): string {
    return `${this.families[row]}_${row}`;
  }

  objectiveAt(values: ArrayLike<number>): number {
    return this.cost.reduce((total, cost, variable) => total + cost * values[variable], 0);
  }

  /** Whether a point meets every bound, row and integrality condition. */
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
  readonly model: LinearModel;
  decode(values: ArrayLike<number>): Solution;
  /** The variables that settle a valid solution, as a start for a back end. */
  encode?(solution: Solution): Fixing[];
}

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
