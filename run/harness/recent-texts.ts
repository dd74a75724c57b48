/** In characters. Decoded, they take about ten times as much. */
const MOST_HELD = 2 ** 21;

/** Solvers often hand over the same plan again and again, so the latest texts are decoded only once. */
export class RecentTexts<T> {
  /** The characters that were decoded, and not merely looked up. */
  decoded = 0;
  private held = 0;
  private readonly values = new Map<string, T>();

  constructor(private readonly decode: (text: string) => T) {}

  valueOf(text: string): T {
    const known = this.values.get(text);
    if (known !== undefined) return known;
    const value = this.decode(text);
    this.decoded += text.length;
    if ((this.held += text.length) > MOST_HELD) {
      this.values.clear();
      this.held = text.length;
    }
    this.values.set(text, value);
    return value;
  }
}
