// Named instance sets. Each is fixed by its seeds, which were numbered before any solver ran on them.
import type { GenerateOptions } from "../instances/generator/options.js";
import { InputError, quote } from "../instances/support/errors.js";

export interface Suite {
  readonly instances: readonly GenerateOptions[];
  /** Wall-clock seconds by solver name, where they differ from the default. */
  readonly timeLimits?: Readonly<Record<string, number>>;
}

type Shape = readonly [students: number, classes: number, extraRooms: number, mode: GenerateOptions["mode"]];

function numbered(prefix: string, firstSeed: number, shapes: readonly Shape[]): GenerateOptions[] {
  return shapes.map(([students, classes, extraRooms, mode], i) => ({
    name: `${prefix}${String(i + 1).padStart(2, "0")}-${students}-${mode!.replaceAll("+", "")}`,
    seed: firstSeed + i,
    students,
    classes,
    extraRooms,
    mode,
  }));
}

/** The resources of the paper's case study. Its students' choices are not published, so ours are random. */
const GUANGZHOU: GenerateOptions = {
  name: "guangzhou-588",
  seed: 2025,
  students: 588,
  classes: 12,
  extraRooms: 2,
  minSize: 35,
  maxSize: 58,
  teachers: { physics: 5, chemistry: 4, biology: 5, politics: 2, history: 2, geography: 3 },
};

const SUITES: Readonly<Record<string, Suite>> = {
  quick: {
    instances: numbered("q", 1001, [
      [45, 3, 1, "3+1+2"],
      [135, 3, 2, "3+1+2"],
      [270, 6, 2, "6c3"],
      [540, 12, 1, "6c3"],
      [900, 18, 2, "3+1+2"],
    ]),
    timeLimits: { "mip-paper": 2, mip: 15 },
  },
  paper: {
    instances: [
      ...numbered("p", 2001, [
        [45, 2, 2, "3+1+2"],
        [45, 3, 1, "3+1+2"],
        [45, 3, 2, "6c3"],
        [60, 3, 2, "3+1+2"],
        [90, 2, 2, "3+1+2"],
        [90, 3, 2, "3+1+2"],
        [90, 3, 2, "6c3"],
        [135, 3, 2, "3+1+2"],
        [135, 3, 2, "6c3"],
        // As in the paper's Table 3, the eleventh is the tenth's size with two more classes and one more extra room.
        [180, 4, 1, "3+1+2"],
        [180, 6, 2, "3+1+2"],
        [180, 4, 2, "6c3"],
        [225, 5, 2, "3+1+2"],
        [270, 6, 2, "6c3"],
        [315, 7, 2, "7c3"],
        [360, 8, 1, "3+1+2"],
        [450, 10, 2, "6c3"],
        [495, 11, 1, "3+1+2"],
        [540, 12, 2, "7c3"],
        [630, 14, 1, "3+1+2"],
        [720, 16, 2, "6c3"],
        [810, 18, 2, "7c3"],
        [900, 18, 1, "3+1+2"],
        [900, 20, 2, "6c3"],
      ]),
      GUANGZHOU,
    ],
  },
  scale: {
    instances: numbered("s", 3001, [
      [900, 18, 2, "3+1+2"],
      [9000, 180, 2, "3+1+2"],
    ]),
  },
};

export const SUITE_NAMES = Object.keys(SUITES);

export function suiteNamed(name: string): Suite {
  if (!SUITE_NAMES.includes(name))
    throw new InputError(`unknown suite ${quote(name)}; choose ${SUITE_NAMES.join(", ")}`);
  return SUITES[name];
}
