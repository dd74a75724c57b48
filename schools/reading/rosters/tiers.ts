// Each student's tier in each subject: as the roster states it, or from scores.
import type { Course } from "../../../instances/problem/courses.js";
import { groupBy, sum } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import type { Place } from "../tables/sheet.js";
import { subjectNamed } from "../tables/subject-names.js";
import type { Voice } from "../tables/voice.js";
import type { Choice } from "./choices.js";

export interface TierOptions {
  /** Without this, any tiers are left out. */
  readonly tiers?: boolean;
  /** By subject, the least score of each tier but the last. */
  readonly cuts?: Readonly<Record<string, readonly number[]>>;
  /** By subject, each tier's share of its students, from the top. */
  readonly shares?: Readonly<Record<string, readonly number[]>>;
}

interface Entry extends Place {
  readonly choices: readonly Choice[];
  readonly copies: number;
}

const NAMES = "ABCDEF";

/** By entry, its three courses. A subject has tiers if any student has one, and then all its students must. */
export function settleTiers(entries: readonly Entry[], options: TierOptions, voice: Voice): Course[][] {
  const bySubject = groupBy(
    entries.flatMap((entry) => entry.choices.map((choice) => ({ ...choice, entry }))),
    ({ subject }) => subject as string,
  );
  const stated = [...bySubject]
    .filter(([, own]) => own.some(({ tiers }) => tiers.length > 0))
    .map(([subject]) => subject);
  const cuts = new Map<string, readonly number[]>();
  for (const key of ["cuts", "shares"] as const)
    for (const [name, figures] of Object.entries(options[key] ?? {})) {
      const subject = subjectNamed(name);
      if (!subject || cuts.has(subject))
        throw voice.refusal(
          `${key}: ${quote(name)} is no subject, or has both cuts and shares`,
          `${key}：${quote(name)} 不是科目，或同时设了 cuts 和 shares`,
        );
      const scores = (bySubject.get(subject) ?? []).flatMap(({ score }) => score ?? []);
      cuts.set(subject, key === "cuts" ? figures.toSorted((a, b) => b - a) : cutsFor(figures, scores));
    }

  const tiered = voice.list([...new Set([...stated, ...cuts.keys()])].map((subject) => voice.course(subject)));
  if (!options.tiers && tiered)
    voice.note(
      `Tiers were seen for ${tiered}, and are left out; --tiers plans with them.`,
      `${tiered}有分层，但未采用；加 --tiers 可按分层排课。`,
    );
  if (options.tiers && !tiered && entries.length > 0)
    throw voice.refusal(
      "--tiers: no tiers are given; write them as 物理A, as marks or in a column beside each subject, or give scores and the settings' cuts or shares",
      "--tiers：没有找到分层；可写作“物理A”、在科目下或旁边一列标出层次，或提供成绩并在设置文件中写 cuts 或 shares",
    );
  for (const [subject, least] of options.tiers ? cuts : []) {
    const rule = voice.list(least.map((cut, i) => `${NAMES[i]} ≥ ${cut}`));
    voice.note(`Tiers of ${subject} by score: ${rule}.`, `${voice.course(subject)}按成绩分层：${rule}。`);
  }

  const tierOf = (entry: Entry, { subject, tiers, score }: Choice): string | null => {
    const [name, least] = [voice.course(subject), cuts.get(subject)];
    if (least && score !== undefined && tiers.length === 0) return NAMES[least.filter((cut) => score < cut).length];
    if (tiers.length > 1)
      voice.fault(
        entry,
        `the columns disagree on the tier of ${name}: ${tiers.join(" against ")}`,
        `${name}的层次各列不一致：${voice.list(tiers)}`,
      );
    if (tiers.length === 0 && entry.copies > 0 && (least || stated.includes(subject)))
      voice.fault(
        entry,
        `no ${least ? "score" : "tier"} in ${name}, which is taught in tiers`,
        `${name}分层教学，但缺少${least ? "成绩" : "层次"}`,
      );
    return tiers[0] ?? null;
  };
  return entries.map((entry) =>
    entry.choices.map((choice) => ({ subject: choice.subject, tier: options.tiers ? tierOf(entry, choice) : null })),
  );
}

/** Students with equal scores stay together, in the higher tier. */
function cutsFor(shares: readonly number[], scores: readonly number[]): number[] {
  const ranked = scores.toSorted((a, b) => b - a);
  return shares
    .slice(1)
    .map((_, i) => ranked[Math.round((ranked.length * sum(shares.slice(0, i + 1))) / sum(shares)) - 1] ?? Infinity);
}
