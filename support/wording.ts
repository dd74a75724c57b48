/** "1 room", "2 rooms". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

export const LANGUAGES = ["en", "zh"] as const;
export type Language = (typeof LANGUAGES)[number];

/** Picks one of two wordings. They stand side by side where they are used, so that neither is forgotten in a change. */
export type Say = (english: string, chinese: string) => string;

export function speaking(language: Language = "en"): Say {
  return (english, chinese) => (language === "zh" ? chinese : english);
}

/** "a, b and c", or 甲、乙、丙. */
export function listedIn(items: readonly string[], say: Say): string {
  return say(listed(items), items.join("、"));
}
