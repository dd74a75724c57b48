import seedrandom from "seedrandom";

/** Uniform numbers in [0, 1). */
export type Random = () => number;

/** A stream named by all its parts. Alea, because seedrandom's default gives "1", "11" and "111" one stream. */
export function seededRandom(...parts: readonly (string | number)[]): Random {
  return seedrandom.alea(parts.join("/"));
}

export function randomInt(random: Random, below: number): number {
  return Math.floor(random() * below);
}

export function pick<T>(random: Random, items: ArrayLike<T>): T {
  return items[randomInt(random, items.length)];
}

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = randomInt(random, i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}
