// Weighted sums of dense vectors in WebAssembly SIMD, which the build assembles from vectors.wat. They round as plain
// JavaScript would, so a proof takes the same course on every machine.
import { readFileSync } from "node:fs";
import { compiled, PACKAGE_ROOT } from "../../support/package.js";

type Kernel = (address: number, size: number, listed: number) => void;

/** A cache line. */
const LINE = 8;
const PAGE_BYTES = 2 ** 16;
let kernels: WebAssembly.Module | undefined;

/** The room that a vector takes. The kernels read and write all of it. */
export function padded(length: number): number {
  return Math.ceil(length / LINE) * LINE || LINE;
}

/** One store of numbers. A vector is named by where it starts in `data`. Each operation takes those listed since the last. */
export class Vectors {
  readonly data: Float64Array;
  private readonly addresses: Int32Array;
  private readonly kernels: Record<"sum" | "sumSquares" | "addToEach", Kernel>;
  private listed = 0;
  private reserved: number;

  constructor(numbers: number, mostListed: number) {
    this.reserved = padded(2 * mostListed);
    const memory = new WebAssembly.Memory({ initial: Math.ceil((8 * (this.reserved + numbers)) / PAGE_BYTES) });
    kernels ??= new WebAssembly.Module(readFileSync(compiled(PACKAGE_ROOT, "exact", "simplex", "vectors.wasm")));
    this.kernels = new WebAssembly.Instance(kernels, { vectors: { memory } }).exports as Vectors["kernels"];
    this.data = new Float64Array(memory.buffer);
    this.addresses = new Int32Array(memory.buffer);
  }

  /** Where a new vector starts. */
  reserve(length: number): number {
    return (this.reserved += padded(length)) - padded(length);
  }

  view(length: number): Float64Array {
    return this.data.subarray(this.reserve(length), this.reserved);
  }

  list(start: number, weight: number): void {
    this.data[2 * this.listed] = weight;
    this.addresses[4 * this.listed++ + 2] = 8 * start;
  }

  /** Writes Σ weight · vector. */
  sum(to: Float64Array, length: number): void {
    this.kernels.sum(to.byteOffset, 8 * padded(length), 16 * this.listed);
    this.listed = 0;
  }

  /** Writes Σ (weight · vector)². */
  sumSquares(to: Float64Array, length: number): void {
    this.kernels.sumSquares(to.byteOffset, 8 * padded(length), 16 * this.listed);
    this.listed = 0;
  }

  /** Adds weight · `from` to each vector. */
  addToEach(from: Float64Array, length: number): void {
    this.kernels.addToEach(from.byteOffset, 8 * padded(length), 16 * this.listed);
    this.listed = 0;
  }
}
