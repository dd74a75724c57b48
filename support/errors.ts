import { INPUT_LIMITS } from "./input-limits.js";
import { type Say, speaking } from "./wording.js";

/** A fault in what the user gave us. The command line prints its message alone and exits with code 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The message for --lang zh, where whoever threw it did not know the language. */
  chinese?: string;
}

/** For a fault that a school may meet. */
export function inputError(english: string, chinese: string): InputError {
  return Object.assign(new InputError(english), { chinese });
}

export function messageIn(error: unknown, say: Say): string {
  return say(messageOf(error), (error instanceof InputError && error.chinese) || messageOf(error));
}

/** One error for all the faults of a source, so that the user can fix them in one go. */
export function faultsIn(source: string, faults: readonly string[], mostListed = 20, say = speaking()): InputError {
  if (faults.length === 1) return new InputError(`${source}: ${faults[0]}`);
  const most = INPUT_LIMITS.faults;
  if (faults.length > most) {
    const head = say(
      `${source} has more faults than the limit of ${most}; the first are:`,
      `${source} 的错误超过上限 ${most} 处，最前面的是：`,
    );
    return new InputError([head, ...faults.slice(0, 20)].join("\n  "));
  }
  const lines = faults.slice(0, mostListed);
  if (faults.length > mostListed)
    lines.push(say(`and ${faults.length - mostListed} more`, `另有 ${faults.length - mostListed} 处`));
  return new InputError(
    [say(`${source} has ${faults.length} faults:`, `${source} 有 ${faults.length} 处错误：`), ...lines].join("\n  "),
  );
}

/** A user's value inside a message: quoted, on one line and short. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  const text = typeof value === "string" ? JSON.stringify(value.slice(0, 80)) : String(value);
  return text.length > 80 ? `${text.slice(0, 78)}…"` : text;
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Null if the action fails, for whatever reason. */
export function attempt<T>(action: () => T): T | null {
  try {
    return action();
  } catch {
    return null;
  }
}
