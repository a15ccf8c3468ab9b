// A worker's only way to files. Every path is resolved, symbolic links included, and must end under the root.
import { createHash, randomUUID } from "node:crypto";
import { closeSync, constants, fstatSync, mkdirSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import { invalid } from "../../core/input/invalid.js";
import type { ByteSource } from "../../formats/options.js";

/** Faults that no second attempt would mend. Any other is left for BullMQ to retry. */
const LASTING = new Set([
  "ENOENT",
  "ENOTDIR",
  "EISDIR",
  "EACCES",
  "EPERM",
  "ELOOP",
  "ENAMETOOLONG",
  "EROFS",
  "ERR_FS_EISDIR",
]);

function worded(action: string, error: unknown): unknown {
  const { code = "", errno = 0 } = error as NodeJS.ErrnoException;
  return LASTING.has(code) ? invalid(`cannot ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? code}`) : error;
}

/** The steps from a folder down to a path, or nothing if the path is not under it. */
function stepsUnder(folder: string, path: string): string[] | undefined {
  const way = relative(folder, path);
  return isAbsolute(way) || way.split(sep)[0] === ".." ? undefined : way.split(sep);
}

/** Throws if a job's pass is over. A worker that wakes from a long pause must not undo the work of a later one. */
export type CheckPass = () => Promise<void>;

/** An open shard. */
export class ShardFile implements ByteSource {
  readonly size: number;

  constructor(private readonly descriptor: number) {
    this.size = fstatSync(descriptor).size;
  }

  /** Changes when the file is written to. */
  stamp(): string {
    const { size, mtimeMs } = fstatSync(this.descriptor);
    return `${size} ${mtimeMs}`;
  }

  read(start: number, end: number): Uint8Array {
    const bytes = new Uint8Array(end - start);
    this.fill(bytes, start);
    return bytes;
  }

  fill(target: ArrayBufferView, start: number): void {
    const bytes = new Uint8Array(target.buffer, target.byteOffset, target.byteLength);
    for (let filled = 0, count = 0; filled < bytes.length; filled += count) {
      count = readSync(this.descriptor, bytes, filled, bytes.length - filled, start + filled);
      if (count === 0) throw invalid("the file shrank while it was being read");
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export class Root {
  readonly path: string;

  constructor(private readonly given: string) {
    try {
      this.path = realpathSync(given);
    } catch (error) {
      throw worded(`use the root ${given}`, error);
    }
    if (!statSync(this.path).isDirectory()) throw invalid(`cannot use the root ${given}: it is not a folder`);
  }

  open(path: string): ShardFile {
    try {
      const real = this.resolve(join(this.path, ...this.stepsTo(path)));
      // Without O_NONBLOCK, opening a named pipe would wait for a writer.
      const descriptor = openSync(real, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
      if (fstatSync(descriptor).isFile()) return new ShardFile(descriptor);
      closeSync(descriptor);
      throw invalid("it is not a file");
    } catch (error) {
      throw worded("read it", error);
    }
  }

  /** Makes a folder one step at a time, so that nothing is made beyond a link that leads out. */
  makeFolder(path: string): string {
    try {
      return this.stepsTo(path).reduce((parent, name) => {
        try {
          mkdirSync(join(parent, name));
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
        }
        return this.resolve(join(parent, name));
      }, this.path);
    } catch (error) {
      throw worded("make the folder", error);
    }
  }

  /**
   * Writes a file whole or not at all, and returns its SHA-256. The rename replaces a link of that name rather than
   * follow it. With no name it only proves that the folder can be written to.
   */
  async write(
    folder: string,
    name: string | undefined,
    pieces: Iterable<Uint8Array>,
    checkPass: CheckPass,
  ): Promise<string> {
    const real = this.makeFolder(folder);
    const draft = join(real, `.${randomUUID()}.partial`);
    const hash = createHash("sha256");
    try {
      const file = await open(draft, "wx");
      try {
        for (const piece of pieces) {
          hash.update(piece);
          await file.writeFile(piece);
        }
        await file.datasync();
        await file.close();
        await checkPass();
        if (name) await rename(draft, join(real, name));
      } finally {
        await file.close();
        await rm(draft, { force: true });
      }
    } catch (error) {
      throw worded(`write ${name ?? "there"}`, error);
    }
    return hash.digest("hex");
  }

  async remove(folder: string, name: string): Promise<void> {
    await rm(join(this.makeFolder(folder), name), { force: true }).catch((error) => {
      throw worded(`remove ${name}`, error);
    });
  }

  private stepsTo(path: string): string[] {
    const steps = stepsUnder(this.path, resolve(this.path, path)) ?? stepsUnder(this.given, resolve(this.path, path));
    if (steps) return steps;
    throw invalid("it lies outside the worker's root");
  }

  private resolve(path: string): string {
    const real = realpathSync(path);
    if (stepsUnder(this.path, real)) return real;
    throw invalid("it is a link that leads outside the worker's root");
  }
}
