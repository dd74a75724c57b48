// What a solver hands over, set aside on disk with its stamp. The worker appends and never waits for the harness, which
// reads when that disturbs no clock. So a backlog costs neither side memory, and a worker that is killed loses nothing.
import { closeSync, existsSync, openSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import { inScratch, type ScratchError, writeScratch } from "../../support/files.js";
import type { Usage } from "./protocol.js";

/** `stdout` and `stderr` are a program's, in chunks as they came; `console` is what a module prints, and `log` what a back end does. */
const KINDS = [
  "incumbent",
  "bound",
  "openBound",
  "stats",
  "log",
  "answer",
  "failure",
  "tooLarge",
  "read",
  "console",
  "stdout",
  "stderr",
] as const;
export type EntryKind = (typeof KINDS)[number];

export interface JournalEntry {
  readonly kind: EntryKind;
  readonly usage: Usage;
  readonly content: Buffer;
}

/** The content's length, the kind, and the three figures of the stamp. */
const HEADER_BYTES = 32;
/** The journal is a row of numbered files, so that what has been read can be deleted. */
const VOLUME_BYTES = 16 * 2 ** 20;
/** In volumes. The writer's is past a program's flood, so only a module that does little but report ever waits. */
const BACKLOG = { hurriesReader: 3, stopsWriter: 20 };
const READ_BYTES = 2 ** 18;

const volumeIn = (folder: string, number: number): string => join(folder, `journal-${number}`);

export class JournalWriter {
  private volume = -1;
  private file = -1;
  private bytes = Infinity;
  private hasFailed = false;

  /** @param onFault is called in place of throwing, which a solver could catch or be blamed for. */
  constructor(
    private readonly folder: string,
    private readonly onFault: (error: ScratchError) => void,
  ) {}

  append(kind: EntryKind, content: string | Uint8Array, { cpuSeconds, wallSeconds, peakMemoryMb }: Usage): void {
    const length = Buffer.byteLength(content);
    const entry = Buffer.allocUnsafe(HEADER_BYTES + length);
    entry.writeUInt32LE(length, 0);
    entry.writeUInt32LE(KINDS.indexOf(kind), 4);
    entry.writeDoubleLE(cpuSeconds, 8);
    entry.writeDoubleLE(wallSeconds, 16);
    entry.writeDoubleLE(peakMemoryMb, 24);
    if (typeof content === "string") entry.write(content, HEADER_BYTES);
    else entry.set(content, HEADER_BYTES);
    if (this.hasFailed) return;
    try {
      if (this.bytes >= VOLUME_BYTES) inScratch(() => this.turnOver());
      writeScratch(this.file, entry);
      this.bytes += entry.length;
    } catch (error) {
      this.hasFailed = true;
      this.onFault(error as ScratchError);
    }
  }

  private turnOver(): void {
    if (this.volume >= 0) closeSync(this.file);
    this.file = openSync(volumeIn(this.folder, ++this.volume), "w");
    this.bytes = 0;
    while (existsSync(volumeIn(this.folder, this.volume - BACKLOG.stopsWriter)))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}

export class JournalReader {
  private volume = 0;
  private file: number | null = null;
  private unread = Buffer.alloc(0);

  constructor(private readonly folder: string) {}

  /** So much is waiting that reading cannot be left until the run has ended. */
  get isBehind(): boolean {
    return this.has(this.volume + BACKLOG.hurriesReader);
  }

  /** Null if no whole entry is waiting. One that a kill cut short never becomes whole. */
  next(): JournalEntry | null {
    if (!this.fill(HEADER_BYTES)) return null;
    const end = HEADER_BYTES + this.unread.readUInt32LE(0);
    if (!this.fill(end)) return null;
    const entry = this.unread;
    this.unread = entry.subarray(end);
    return {
      kind: KINDS[entry.readUInt32LE(4)],
      usage: {
        cpuSeconds: entry.readDoubleLE(8),
        wallSeconds: entry.readDoubleLE(16),
        peakMemoryMb: entry.readDoubleLE(24),
      },
      content: entry.subarray(HEADER_BYTES, end),
    };
  }

  close(): void {
    if (this.file !== null) closeSync(this.file);
    this.file = null;
  }

  private fill(bytes: number): boolean {
    while (this.unread.length < bytes) {
      if (this.file === null && !this.has(this.volume)) return false;
      this.file ??= openSync(volumeIn(this.folder, this.volume), "r");
      // Asked before reading, since the writer may add to this volume until it begins the next.
      const isComplete = this.has(this.volume + 1);
      const buffer = Buffer.allocUnsafe(bytes + READ_BYTES);
      const held = this.unread.copy(buffer);
      const read = readSync(this.file, buffer, held, buffer.length - held, null);
      if (read > 0) this.unread = buffer.subarray(0, held + read);
      else if (!isComplete) return false;
      else {
        this.close();
        rmSync(volumeIn(this.folder, this.volume++));
      }
    }
    return true;
  }

  private has(volume: number): boolean {
    return existsSync(volumeIn(this.folder, volume));
  }
}
