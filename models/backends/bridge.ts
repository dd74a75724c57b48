// The Python process of bridge.py. It lasts as long as this one, so that starting it and importing a solver are paid once.
import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import spawn from "cross-spawn";
import { attempt } from "../../support/errors.js";
import { PACKAGE_ROOT } from "../../support/package.js";
import { solverEnvironment } from "./backend.js";

export const BRIDGE_FILE = join(PACKAGE_ROOT, "models", "backends", "bridge.py");
const LOG_TAIL = 400;

/** One line from the bridge. Each exchange closes with an `end`. */
export interface BridgeMessage {
  readonly end?: string;
  readonly version?: string;
  readonly missing?: boolean;
  readonly objective?: number;
  readonly values?: Readonly<Record<string, number>>;
  /** Beside an `end`, the one that the solver gave on stopping. */
  readonly bound?: number | null;
  /** Beside a bound. */
  readonly nodes?: number | null;
  readonly log?: string;
}

export class Bridge {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly lines: AsyncIterator<string>;
  private readonly closed: Promise<string>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(python: string, backend: string) {
    // Node names files in UTF-8, whatever the locale says.
    const child = (this.child = spawn(python, ["-X", "utf8", BRIDGE_FILE, backend], { env: solverEnvironment() }));
    let log = "";
    child.stderr!.on("data", (text) => (log = (log + text).slice(-LOG_TAIL)));
    child.stdin!.on("error", () => {});
    this.lines = createInterface({ input: child.stdout! })[Symbol.asyncIterator]();
    this.closed = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(whyNotRun(error)));
      child.on("close", (code, signal) =>
        resolve(`Python ${signal ? `was killed by ${signal}` : `exited with code ${code}`}${log && `: ${log.trim()}`}`),
      );
    }).finally(() => (this.isAlive = false));
  }

  /** Sends what `request` makes, once it is this exchange's turn, and returns the message that closes it. */
  exchange(request?: () => object, onMessage?: (message: BridgeMessage) => void): Promise<BridgeMessage> {
    const turn = this.queue.then(async () => {
      this.holdOpen("ref");
      try {
        if (request) this.child.stdin!.write(`${JSON.stringify(request())}\n`);
        for (let line; !(line = await this.lines.next()).done;) {
          const message = attempt<BridgeMessage>(() => JSON.parse(line.value)) ?? {};
          if (message.end !== undefined) return message;
          onMessage?.(message);
        }
        return { end: await this.closed };
      } catch (error) {
        // The rest of this exchange would pass for the next one's.
        this.close();
        throw error;
      } finally {
        this.holdOpen("unref");
      }
    });
    this.queue = turn.catch(() => {});
    return turn;
  }

  close(): void {
    this.isAlive = false;
    this.child.kill("SIGKILL");
  }

  /** An idle bridge must not keep Node from exiting. It then ends with its input. */
  private holdOpen(how: "ref" | "unref"): void {
    for (const handle of [this.child, ...(this.child.stdio as unknown as (Socket | null)[])]) handle?.[how]?.();
  }
}

function whyNotRun(error: NodeJS.ErrnoException): string {
  return error.code === "ENOENT" ? "it was not found; name an interpreter in ZOUBAN_PYTHON" : error.message;
}
