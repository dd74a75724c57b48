import type { Layout } from "./layout.js";

const SIZE = 1 << 16;

/** What is known of layouts seen before. A search near an optimum proposes the same few again and again. */
export class Memo {
  private readonly checks = new Int32Array(SIZE).fill(-1);
  private readonly values = new Float64Array(SIZE);
  private readonly exact = new Uint8Array(SIZE);

  clear(): void {
    this.checks.fill(-1);
  }

  /** The layout's cost or a lower bound on it; −∞ if nothing is known. */
  valueOf(layout: Layout): number {
    const at = layout.hash(0) & (SIZE - 1);
    return this.checks[at] === layout.hash(1) ? this.values[at] : -Infinity;
  }

  isExact(layout: Layout): boolean {
    const at = layout.hash(0) & (SIZE - 1);
    return this.checks[at] === layout.hash(1) && this.exact[at] === 1;
  }

  store(layout: Layout, value: number, exact: boolean): void {
    const at = layout.hash(0) & (SIZE - 1);
    this.checks[at] = layout.hash(1);
    this.values[at] = value;
    this.exact[at] = exact ? 1 : 0;
  }
}
