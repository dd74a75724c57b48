// The built-in solvers: all that the rest of zouban knows of them.
import { PAPER_PARAMETERS, type Parameter, VNS_PARAMETERS } from "../heuristics/parameters.js";
import { entryOf } from "../support/arrays.js";
import type { SettingName, Solve, Solver } from "./interface/solver.js";

export interface BuiltIn {
  readonly kind: Solver["kind"];
  /** For a report's key. */
  readonly about?: string;
  /** The settings that can change its result. */
  readonly reads: readonly SettingName[];
  /** It hands one model to a back end, and so takes that back end's options. */
  readonly isModel?: true;
  /** It knows free sections and whole subjects, which are version 4 of the instance. All know the earlier versions. */
  readonly knowsWholeRules?: true;
  /** What `without` can switch off. */
  readonly parts?: readonly string[];
  /** Parts that it had in an earlier release. They are still accepted, and switch nothing off. */
  readonly retired?: readonly string[];
  /** The numbers that `NAME[key=value]` can set. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** `bench` runs it unless it is told which solvers to run. */
  readonly benched?: true;
  /**
   * Likewise `track` and `compare`, with this many runs on each side of a pair: enough to outlast the clock's noise.
   * The cold models mostly run into their limits, which tells nothing about a commit.
   */
  readonly trackedRuns?: number;
  /** On demand, so that a run pays for no solver but its own. */
  load(): Promise<Solve<unknown>>;
}

export const MODEL = { kind: "exact", reads: ["backend"], isModel: true } as const;
const VNS_PARTS = ["flip", "swap", "chain", "sketch", "shaking", "bounds", "penalties", "menus", "tidy"];
/** Earlier releases accepted these beside any solver, whether or not it had such a part. */
export const RETIRED_PARTS = ["flip", "replace", "counts"];

const SEARCH = "zouban's own variable neighbourhood search, a heuristic";
const PROOF = "zouban's own exact solver: its search, and then a proof by branch and bound";

const REGISTRY = {
  teaching: {
    "mip-paper": {
      ...MODEL,
      about: "The integer program of Sun, Wang and Wu (2023), with variables for each student, on a MIP solver",
      benched: true,
      load: async () => (await import("./teaching/mip.js")).teachingPaper,
    },
    mip: {
      ...MODEL,
      about: "A smaller integer program with the same optimum, which counts like students together, on a MIP solver",
      knowsWholeRules: true,
      benched: true,
      load: async () => (await import("./teaching/mip.js")).teachingGrouped,
    },
    "vns-paper": {
      about: "The variable neighbourhood search of Sun, Wang and Wu (2023), a heuristic",
      kind: "heuristic",
      reads: ["effort"],
      parameters: PAPER_PARAMETERS,
      benched: true,
      trackedRuns: 2,
      load: async () => (await import("./teaching/searches.js")).vnsPaper,
    },
    vns: {
      about: SEARCH,
      kind: "heuristic",
      reads: ["effort", "without"],
      parts: VNS_PARTS,
      retired: ["trade", "courses"],
      parameters: VNS_PARAMETERS,
      benched: true,
      trackedRuns: 12,
      load: async () => (await import("./teaching/searches.js")).vnsBest,
    },
    exact: {
      about: PROOF,
      kind: "exact",
      reads: ["backend", "effort", "without"],
      parts: [...VNS_PARTS, "courses", "slots", "patterns"],
      retired: ["trade", "arrangements"],
      knowsWholeRules: true,
      parameters: VNS_PARAMETERS,
      benched: true,
      trackedRuns: 1,
      load: async () => (await import("./teaching/exact.js")).exact,
    },
  },
  joint: {
    mip: {
      ...MODEL,
      about: "An integer program for classes and sections together, on a MIP solver",
      benched: true,
      load: async () => (await import("./joint/mip.js")).jointMip,
    },
    vns: {
      about: SEARCH,
      kind: "heuristic",
      reads: ["effort"],
      benched: true,
      trackedRuns: 3,
      load: async () => (await import("./joint/search.js")).jointSearch,
    },
    exact: {
      about: PROOF,
      kind: "exact",
      reads: ["effort"],
      benched: true,
      trackedRuns: 1,
      load: async () => (await import("./joint/exact.js")).jointExact,
    },
  },
  admin: {
    "mip-paper": { ...MODEL, benched: true, load: async () => (await import("./admin/mip.js")).adminPaper },
    mip: { ...MODEL, benched: true, load: async () => (await import("./admin/mip.js")).adminGrouped },
    lookahead: {
      kind: "exact",
      reads: ["backend", "effort"],
      load: async () => (await import("./admin/lookahead.js")).lookahead,
    },
  },
  mixed: {
    mip: { ...MODEL, load: async () => (await import("./teaching/fewest-mixed.js")).fewestMixed },
  },
  diagnosis: {
    diagnose: { kind: "exact", reads: [], load: async () => (await import("./feasibility/diagnose.js")).diagnose },
  },
} as const;

export type Stage = keyof typeof REGISTRY;

export function builtIn(stage: Stage, name: string): BuiltIn | undefined {
  return entryOf(REGISTRY[stage] as Record<string, BuiltIn>, name);
}

export function builtInNames(stage: Stage, having?: "benched" | "trackedRuns" | "knowsWholeRules"): string[] {
  return Object.keys(REGISTRY[stage]).filter((name) => having === undefined || builtIn(stage, name)![having]);
}

/** Whether `without` may name this part for the solver. */
export function takesPart({ parts = [], retired = [] }: Pick<BuiltIn, "parts" | "retired">, part: string): boolean {
  return [...parts, ...retired, ...RETIRED_PARTS].includes(part);
}

export const PART_NAMES = REGISTRY.teaching.exact.parts;
/** With those that switch nothing off any more. */
export const ACCEPTED_PARTS = [...new Set([...PART_NAMES, ...REGISTRY.teaching.exact.retired, ...RETIRED_PARTS])];
