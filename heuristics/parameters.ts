// The numbers that steer the searches. A user sets them as `vns[patience=4]`; docs/heuristics.md lists them from here.

export interface Parameter {
  /** Null where the search has a rule in place of a number. */
  readonly usual: number | null;
  readonly least: number;
  readonly most: number;
  readonly isWhole?: true;
  readonly about: string;
}

type Table = Readonly<Record<string, Parameter>>;
export type ValuesOf<Of extends Table> = { readonly [Name in keyof Of]: Of[Name]["usual"] | number };

const real = <Usual extends number | null>(usual: Usual, least: number, most: number, about: string) =>
  ({ usual, least, most, about }) as const;
const whole = <Usual extends number | null>(usual: Usual, least: number, most: number, about: string) =>
  ({ usual, least, most, about, isWhole: true }) as const;

export const VNS_PARAMETERS = {
  patience: real(8, 0.01, 1000, "Neighbours without a new low that end a descent, for each room and course"),
  temperature: real(0.6, 0, 1000, "The mean by which a neighbour may be worse and still be taken"),
  seatPenalty: real(5, 0.01, 1000, "The first price of a student without a seat, in units"),
  teacherPenalty: real(0.05, 0, 1000, "The share of a class without seats that a missing teacher costs"),
  shakes: whole(2, 0, 1000, "Shakes in vain before a new start"),
  closeShakes: whole(4, 0, 1000, "The same, after a round that ended close to the best plan"),
  close: real(0.04, 0, 1000, "Close means less than this share of a class above it"),
  hopeless: real(0.15, 0, 1000, "A round that ends more than this share of a class above it gets no shake"),
  menus: whole(100, 1, 10_000, "How many of the lowest menus are listed"),
  listedShare: real(0.7, 0, 1, "The share of starts that come from a listed menu, while any could beat the best plan"),
  trust: whole(15, 1, 1000, "Starts without a lower menu, after which the lowest met counts as the lowest of all"),
  sketchShare: real(0.3, 0, 1, "The share of the other starts that are sketches, with up to 14 courses"),
  sketchSteps: real(50, 0, 10_000, "The steps of a sketch, for each section and course"),
  sketchHeat: real(3, 0.001, 1000, "The temperature at which a sketch starts"),
  sketchCold: real(0.2, 0.001, 1000, "The temperature at which it ends"),
  sketchPenalty: real(0.35, 0.001, 1, "The share of the seat penalty at which it starts"),
} satisfies Table;
export type VnsParameters = ValuesOf<typeof VNS_PARAMETERS>;

export const PAPER_PARAMETERS = {
  itermax: whole(null, 1, 1e9, "The paper's Itermax: the number of restarts, times the effort"),
  seatPenalty: real(null, 0.001, 1e6, "The price of a student without a seat, in units"),
  teacherPenalty: real(1.5, 0.001, 1e6, "The price of a missing teacher, in units for each seat of the largest room"),
} satisfies Table;

/** The usual values, but for those given. */
export function valuesOf<Of extends Table>(table: Of, given: Readonly<Record<string, unknown>> = {}): ValuesOf<Of> {
  const values = Object.entries(table).map(([name, { usual }]) => [name, given[name] ?? usual]);
  return Object.fromEntries(values) as ValuesOf<Of>;
}

/** Penalties are given in multiples of this, so that they keep their meaning under any weight of shortfall. */
export function penaltyUnit({ shortfallWeight }: { readonly shortfallWeight: number }): number {
  return Math.max(shortfallWeight, 2);
}
