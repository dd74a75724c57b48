// Results go to standard output; progress and messages to standard error.
import type { Observer } from "../../bench/experiment/run-experiment.js";

export const EXIT = { failure: 1, badInput: 2 } as const;

export function print(...blocks: readonly string[]): void {
  process.stdout.write(`${printable(blocks.join("\n\n"))}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function note(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function setupNote({ setupSeconds }: { setupSeconds: number }): string {
  return setupSeconds > 0 ? `, after ${setupSeconds.toFixed(2)} s of set-up` : "";
}

/** Users' text may hold control characters, which must not reach their terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, " ");
}

/** Runs long work under a progress bar. Without a terminal the bar is a plain line twice a minute. */
export async function withProgress<T>(work: (observer: Observer) => Promise<T>): Promise<T> {
  const { default: cliProgress } = await import("cli-progress");
  const bar = new cliProgress.SingleBar({
    format: "{bar} {value}/{total}, {duration_formatted} {label}",
    barsize: 30,
    stream: process.stderr,
    noTTYOutput: true,
    notTTYSchedule: 30_000,
    clearOnComplete: true,
    // With line wrapping left alone, an interrupt has no terminal state to restore.
    linewrap: true,
    gracefulExit: false,
  });
  let started = false;
  try {
    return await work({
      notify: (notice) => note(started && process.stderr.isTTY ? `\n${notice}` : notice),
      progress(done, total, label) {
        const payload = { label: printable(label).slice(0, 28) };
        bar.setTotal(total);
        if (started) bar.update(done, payload);
        else bar.start(total, done, payload);
        started = true;
      },
    });
  } finally {
    bar.stop();
  }
}
