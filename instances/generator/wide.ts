// The wide space: instances of 160–900 students with the things that make real ones hard.
import { pick, randomInt, seededRandom } from "../../support/random.js";
import type { GenerateOptions } from "./options.js";

const CLASSES = [4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 12, 14, 16, 18];

/** One point of the space. Every choice follows from the seed. */
export function wideOptions(seed: number): GenerateOptions {
  const random = seededRandom("wide", seed);
  const classes = pick(random, CLASSES);
  const twist = pick(random, ["none", "narrow", "uneven", "required"] as const);
  return {
    seed,
    students: classes * pick(random, [40, 45, 50]),
    classes,
    mode: pick(random, ["3+1+2", "6c3", "7c3"] as const),
    grouping: pick(random, ["optimal", "random"] as const),
    teacherSlack: randomInt(random, 2),
    ...((twist === "narrow" || twist === "uneven") && { sizes: twist }),
    ...(twist === "required" && { required: Math.ceil(classes / 2) }),
  };
}

/** The causes of difficulty, each as a change to an instance of 5–9 random classes under eight subjects. */
export const HARD_FAMILIES = {
  "few-rooms": { mode: "7c3", classes: 4, sizes: "uneven" },
  "scarce-teachers": { mode: "9c3", teacherSlack: 0 },
  "narrow-sizes": { mode: "9c3", sizes: "narrow" },
  "uneven-rooms": { sizes: "uneven" },
  "required-subjects": { required: 3, grouping: "optimal" },
  "crowded-rooms": { mode: "7c3", sizes: "narrow", grouping: "loose" },
  "ten-subjects": { mode: "10c3", popularity: "uniform" },
  "rare-subjects": { mode: "10c3", popularity: "uniform", classes: 4, extraRooms: 5, sizes: "uneven" },
} as const satisfies Record<string, Partial<GenerateOptions>>;

export function hardOptions(family: keyof typeof HARD_FAMILIES, seed: number): GenerateOptions {
  const random = seededRandom("hard", family, seed);
  const options = {
    seed,
    classes: 5 + randomInt(random, 5),
    mode: "8c3",
    grouping: "random",
    teacherSlack: 1,
    ...HARD_FAMILIES[family],
  } as const;
  return { ...options, students: options.classes * pick(random, [40, 45, 50]) };
}

/** Tiers and teaching loads, each as a change to an instance of 8–18 classes under `3+1+2`. */
export const TIERED_FAMILIES = {
  "two-tiered": { tiered: ["physics", "chemistry"] },
  "few-sections": { tiered: ["physics"], mode: "6c3", sectionSlack: 1 },
  "shared-teachers": { tiered: ["physics", "chemistry", "biology"], teacherSlack: 0 },
  "all-tiered": { tiered: ["physics", "chemistry", "biology", "politics", "history", "geography"], mode: "6c3" },
  "four-tiers": {
    tiered: ["physics", "chemistry", "biology", "politics", "history", "geography"],
    tierCount: 4,
    classes: 24,
    extraRooms: 8,
  },
} as const satisfies Record<string, Partial<GenerateOptions>>;

export function tieredOptions(family: keyof typeof TIERED_FAMILIES, seed: number): GenerateOptions {
  const random = seededRandom("tiered", family, seed);
  const options = { seed, classes: 8 + randomInt(random, 11), mode: "3+1+2", ...TIERED_FAMILIES[family] } as const;
  return { ...options, students: options.classes * pick(random, [40, 45, 50]) };
}

/** Eighteen courses for eight classes, so that hardly a course can fill a section in each slot. */
export function openOptions(seed: number): GenerateOptions {
  const tiers = { ...TIERED_FAMILIES["all-tiered"], tierCount: 3 };
  return { seed, ...tiers, students: 360, classes: 8, extraRooms: 7, sizes: "uneven", grouping: "random" };
}
