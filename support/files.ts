import { randomUUID } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { attempt, InputError, inputError, messageOf } from "./errors.js";
import { INPUT_LIMITS } from "./input-limits.js";

const CAUSES: Readonly<Record<string, readonly [english: string, chinese: string]>> = {
  ENOENT: ["no such file or folder", "文件或文件夹不存在"],
  EISDIR: ["it is a folder", "这是文件夹"],
  ENOTDIR: ["part of the path is a file, not a folder", "路径中有一段是文件而不是文件夹"],
  EEXIST: ["a file of that name is in the way", "已有同名文件"],
  EACCES: ["permission denied", "没有权限"],
  EPERM: ["permission denied", "没有权限"],
  EBUSY: ["another program has it open", "正被其他程序使用"],
  EROFS: ["the file system is read-only", "磁盘是只读的"],
  ENOSPC: ["the disk is full", "磁盘已满"],
  EDQUOT: ["the disk quota is used up", "磁盘配额已用完"],
  ENAMETOOLONG: ["the name is too long", "名称过长"],
};

/** A failed file operation in the user's terms. `action` completes "cannot …". */
export function fileError(action: string, path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const [cause, chinese = cause] = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? [messageOf(error)];
  return inputError(
    `${path}: cannot ${action}: ${cause}`,
    `${path}: 无法${action.startsWith("read") ? "读取" : "写入"}：${chinese}`,
  );
}

export function readBytes(path: string, most: number = INPUT_LIMITS.fileBytes): Buffer {
  const tooLarge = (): InputError =>
    inputError(
      `${path}: the file is larger than the limit of ${most / 2 ** 20} MiB`,
      `${path}: 文件超过上限 ${most / 2 ** 20} MiB`,
    );
  try {
    const stats = statSync(path);
    if (stats.size > most) throw tooLarge();
    if (stats.isFile()) return readFileSync(path);
    // A pipe or a device has no size, and may have no end.
    const [file, bytes] = [openSync(path, "r"), Buffer.allocUnsafe(most + 1)];
    try {
      for (let size = 0, read; size <= most; size += read)
        if ((read = readSync(file, bytes, size, bytes.length - size, null)) === 0) return bytes.subarray(0, size);
    } finally {
      closeSync(file);
    }
    throw tooLarge();
  } catch (error) {
    throw fileError("read it", path, error);
  }
}

/** Call this before long work, so that a folder that cannot be written costs no results. */
export function ensureFolder(path: string): void {
  try {
    makeFolders(path);
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw fileError("write to this folder", path, error);
  }
}

/** Likewise for a file. */
export function ensureWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw fileError("write it", path, { code: "EISDIR" });
    if (existing) accessSync(path, constants.W_OK);
    if (!isStream(path)) ensureFolder(dirname(path));
  } catch (error) {
    throw fileError("write it", path, error);
  }
}

/** The temporary folder is full or closed to us. That is never a solver's fault, so no run may be stored for it. */
export class ScratchError extends InputError {
  /** @param reason a system's error code, or else its message. */
  constructor(readonly reason: string) {
    const { message, chinese } = fileError(
      "write to the temporary folder",
      tmpdir(),
      Object.assign(new Error(reason), { code: reason }),
    );
    super(`${message}; TMPDIR names another`);
    this.chinese = `${chinese}；可用 TMPDIR 另行指定`;
  }
}

/** For an action that writes to the temporary folder. */
export function inScratch<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new ScratchError(code in CAUSES ? code : messageOf(error));
  }
}

export function makeScratch(prefix: string): string {
  return inScratch(() => mkdtempSync(join(tmpdir(), prefix)));
}

export function writeScratch(file: string | number, data: string | Uint8Array): void {
  inScratch(() => writeFileSync(file, data));
}

/** Of a folder from `makeScratch`. */
export function requireRoomIn(folder: string): void {
  writeScratch(join(folder, "probe"), new Uint8Array(2 ** 14));
  rmSync(join(folder, "probe"));
}

/** Null where nothing can be seen, for whatever reason. */
export function statOf(path: string): Stats | null {
  return attempt(() => statSync(path));
}

/** Whether a path names a pipe or a device, beside which no file belongs. /dev/stdout is one even if sent to a file. */
export function isStream(path: string): boolean {
  return /^\/dev\/std(out|err)$|^\/(dev|proc\/[^/]+)\/fd\//.test(path) || statOf(path)?.isFile() === false;
}

/** Refuses to write a result over the file that it was made from. */
export function requireDistinct(input: string, outputs: readonly string[]): void {
  const identity = (path: string): string | null => {
    try {
      return realpathSync(path);
    } catch {
      return null;
    }
  };
  const clash = outputs.find((output) => identity(output) !== null && identity(output) === identity(input));
  if (clash)
    throw inputError(
      `${clash}: this is the input file, and would be overwritten; choose another place for the output`,
      `${clash}: 这是输入文件，会被覆盖；请另选输出位置`,
    );
}

/** Node's recursive mkdir never returns where a parent exists but refuses children with ENOENT, as /proc does. */
function makeFolders(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  if (dirname(path) !== path) makeFolders(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another shard of the same experiment may have made it a moment ago.
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw error;
  }
}

/** Writes all or nothing: an interrupted write never leaves half a file in place of a good one. */
export function writeWhole(path: string, data: string | Uint8Array): void {
  const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    // A stream must be written to and not replaced, and what a shell sent there before must stay.
    if (isStream(path)) return writeFileSync(path, data, { flag: "a" });
    makeFolders(dirname(path));
    writeFileSync(draft, data, { flush: true });
    renameSync(draft, path);
  } catch (error) {
    try {
      rmSync(draft, { force: true });
    } catch {
      // The draft was never made; the first error is the one to report.
    }
    throw fileError("write it", path, error);
  }
}
