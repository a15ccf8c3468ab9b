// Standard output, which may be a terminal, a pipe or a file.
import { once } from "node:events";
import { fstatSync, writeFileSync } from "node:fs";
import { fileError } from "./file-errors.js";
import { neutralizeLines, printError } from "./terminal.js";

export type Piece = string | Uint8Array;

let isClosed = false;
let areFilesDue = false;

export const isStandardOutput = (path: string | undefined): path is undefined | "-" =>
  path === undefined || path === "-" || path === "/dev/stdout";

/** Notes that the command is to write a named file, so that it goes on should standard output be closed. */
export function expectFile(): void {
  areFilesDue = true;
}

/** A reader such as `head` may close the pipe once it has seen enough. That is no failure. */
export function handleOutputError(error: NodeJS.ErrnoException): void {
  isClosed = true;
  if (error.code !== "EPIPE") {
    printError(`cannot write to standard output: ${error.message}`);
    process.exitCode = 1;
  }
  if (!areFilesDue) process.exit();
}

/** Node's stream over a file drops the rest of a short write, which a full disk or a quota causes. */
function printToFile(pieces: Iterable<Piece>): void {
  try {
    for (const piece of pieces) writeFileSync(process.stdout.fd, piece);
  } catch (error) {
    throw fileError("write", "to standard output", error);
  }
}

/** Every piece is drawn even after the pipe has closed, since the other files may rest on what that counts. */
export async function print(pieces: Iterable<Piece>): Promise<void> {
  const { stdout } = process;
  if (fstatSync(stdout.fd).isFile()) return printToFile(pieces);
  let decoder: TextDecoder | undefined;
  const textOf = (piece: Piece): string => {
    if (typeof piece === "string") return piece;
    decoder ??= new TextDecoder(piece[0] === 0xff ? "utf-16le" : piece[0] === 0xfe ? "utf-16be" : "utf-8");
    return decoder.decode(piece, { stream: true });
  };
  for (const piece of pieces) {
    if (isClosed || stdout.write(stdout.isTTY ? neutralizeLines(textOf(piece)) : piece)) continue;
    // An error has been dealt with by `handleOutputError`.
    await once(stdout, "drain").catch(() => {});
  }
}
