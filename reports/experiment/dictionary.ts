// columns.csv: what each column of the other two files means.
import { entryOf } from "../../support/arrays.js";
import type { CsvRecord } from "../render/csv.js";

const OF_INSTANCES = {
  instance: "The instance's name",
  students: "Its students",
  classes: "Its admin rooms, each home to one class",
  extraRooms: "Its rooms that are home to no class",
  family: "Its family in the library or in your suite",
  optimum: "Its optimum, if one of zouban's solvers or the library has proved it",
  bestBound: "No plan of it costs less, by zouban's solvers or the library",
  bestKnown: "The objective of its best plan, from any solver or the library",
  fromLibrary: "Whether optimum and bestBound owe something to the library",
  instanceFile: "Its file, within this folder",
  subjects: "Feature: its subjects",
  courses: "Feature: its subjects, with each tier counted apart",
  combinations: "Feature: the different choices of three courses",
  groups: "Feature: the different pairs of a class and a combination",
  mixing: "Feature: the share of lessons outside each class's three favourite courses, which is 0 for pure classes",
  spareTeachers: "Feature: the least, over courses, of the teachers beyond the fewest who could seat its students",
  seatsPerStudent: "Feature: the seats of all rooms, for each student",
  narrowness: "Feature: the sum of the rooms' least sizes over that of their seats",
  roomSizes: "Feature: the different size ranges",
  requiredSubjects: "Feature: the subjects that rooms must teach, over all rooms",
  crowdedRooms: "Feature: the classes with more students than their room has seats",
  instanceSeed: "Factor: the seed that it was generated with",
  like: "Factor: a digest of the instance that it was drawn like",
  mode: "Factor: how students choose",
  popularity: "Factor: whether some combinations are chosen more often",
  minSize: "Factor: each room's least size",
  maxSize: "Factor: each room's seats",
  sizes: "Factor: the kind of size ranges",
  teacherSlack: "Factor: each subject's teachers beyond the fewest who could seat its students",
  teachers: "Factor: the teachers that were set, by subject",
  tiered: "Factor: the subjects that are taught in tiers",
  tierCount: "Factor: the tiers of each of those",
  sectionSlack: "Factor: each subject's sections beyond the fewest that could seat its students",
  required: "Factor: the admin rooms that must teach a given subject",
  freeSections: "Factor: whether free sections may leave their slot",
  whole: "Factor: the classes that must take their fixed subjects whole",
  specialRooms: "Factor: by subject, the rooms that may teach it",
  grouping: "Factor: how its classes were formed",
  shortfallWeight: "Factor: what a seat of shortfall costs, in moves",
};

const IN_BOTH = {
  ...OF_INSTANCES,
  stage: "The problem: teaching, joint or admin. In admin the objective is the fixed subjects, and higher is better",
  solver: "The solver's label",
  configuration: "The solver as it was typed",
  status: "optimal, feasible, infeasible, unknown, error or too large, by this solver alone",
  experiment: "complete, or incomplete if runs are missing",
};

const MEANINGS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  summary: {
    ...IN_BOTH,
    best: "The best objective of any run",
    bound: "The best bound of any run",
    cpuSeconds: "The mean CPU time of a run, time-outs and failures included",
    setupSeconds: "The mean CPU time of loading and warming up, which no run is charged",
    missing: "Planned runs that have not ended",
    timeOuts: "Runs that the time limit ended",
    failures: "Runs that crashed, or gave an invalid plan or a false proof",
    gap: "(best − optimum) / optimum",
    gapToBest: "Without an optimum, (best − bestKnown) / bestKnown",
    gapToBound: "Without an optimum, (best − bestBound) / bestBound",
    difference: "best − bestBound",
    mean: "The mean objective of the runs with a plan",
    standardDeviation: "The sample standard deviation of those objectives",
    hitRate: "The share of runs that reach bestKnown",
    primalGap: "The mean of (objective − bestKnown) / objective, which is 1 without a plan",
    primalGapAt1: "The same after 1% of the time limit",
    primalGapAt10: "The same after 10% of the time limit",
    primalIntegral: "The mean primal gap integrated over CPU seconds, up to the experiment's shortest limit",
    moves: "The best plan's lessons outside home rooms",
    shortfall: "The seats by which its sections fall below their least size",
    extraRoomsUsed: "The extra rooms that it uses",
    mixedSections: "Its sections with students of another class",
    fixedSubjects: "The subjects that all students of a class share, over its classes",
    runs: "Runs that have ended, without those that were too large",
    withoutPlan: "Runs that ended without a plan",
    tooLarge: "Runs whose model was too large for its back end",
    timeUsed: "The mean share of its limit that a run took",
    endedEarly: "Unproven runs that took under 90% of their limit",
    peakMemoryMb: "The most memory of any run, in MB",
    proofs: "Runs that ended in a proof",
    unproven: "Runs that ended by themselves without one",
    outcome: "The ways in which its runs ended",
  },
  runs: {
    ...IN_BOTH,
    seed: "The seed that the solver got",
    objective: "Moves + weight × shortfall of its best plan, as the checker counts it",
    bound: "Its best bound",
    cpuSeconds: "Its CPU time, with that of its programs",
    setupSeconds: "Its process's CPU time for loading and warming up, which it is not charged",
    wallSeconds: "Its wall time",
    peakMemoryMb: "Its most memory, in MB",
    timedOut: "Whether the time limit ended it",
    error: "Why it failed",
    key: "The name of its file in runs/",
    commit: "zouban's commit, if it ran from a checkout",
    dirty: "Whether that checkout had changes",
    solverCommit: "The commit of your solver's repository",
    solverDirty: "Whether that had changes",
    log: "The file of its log, within this folder",
    timeLimit: "Its limit, in wall seconds",
    backendVersion: "The version of a back end in Python",
    tooLarge: "Whether its model was too large for the back end",
    outcome: "proved, unproven, timed out, too large or failed",
    cpuFrom: "What stood in, where the system could not give all of the CPU time",
    withdrawn: "Whether it was stored with a proof that is no longer believed",
    finalGap: "For an exact solver, (objective − bound) / objective, which is 1 without either",
  },
};

/** The stats that we take of every model. */
export const MODEL_STATS = {
  rows: "the model's rows",
  columns: "the model's variables",
  nonzeros: "the model's coefficients",
  relaxation: "the optimum of the model's LP, found off the clock",
  rootBound: "the bound before any branching",
  nodes: "the nodes of the search",
};

const SEARCH_STATS = {
  restarts: "the restarts of vns-paper",
  searches: "the searches of vns",
  rounds: "their descents",
  sketches: "their annealed starts",
  work: "the budget that they spent",
  lpSolves: "the order LPs that they solved",
  lpPivots: "the pivots of those LPs",
};
/** By how the stat's name ends. It begins with the neighbourhood's. */
const NEIGHBOUR_STATS = {
  Tried: "neighbours that the search priced",
  Taken: "neighbours that the search took",
  Gained: "neighbours' gains in the cost with its penalties",
};

function meaningOfStat(name: string): string {
  const [, neighbourhood, what] = /^(\w+)(Tried|Taken|Gained)$/.exec(name) ?? [];
  if (what) return `the ${neighbourhood} ${entryOf(NEIGHBOUR_STATS, what)}`;
  return entryOf({ ...MODEL_STATS, ...SEARCH_STATS }, name) ?? "a number that the solver told of itself";
}

/** Whether a column of this name is ours, so that a solver's stat cannot have it. */
export function isOurs(column: string): boolean {
  return Object.values(MEANINGS).some((meanings) => Object.hasOwn(meanings, column));
}

export function dictionaryOf(files: Readonly<Record<string, readonly CsvRecord[]>>): CsvRecord[] {
  return Object.entries(files).flatMap(([file, records]) =>
    [...new Set(records.flatMap(Object.keys))].map((column) => {
      const stat = `Stat${file === "summary" ? ", as a mean over runs" : ""}: ${meaningOfStat(column)}`;
      return { file: `${file}.csv`, column, meaning: entryOf(MEANINGS[file], column) ?? stat };
    }),
  );
}
