import { getSystemErrorMap } from "node:util";
import { PartitaError } from "../../runtime/errors.js";

/** Words an error of the operating system for a person. Any other error comes back as it is. */
export function fileError(action: "read" | "write", name: string, error: unknown): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  const reason = code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? code);
  return new PartitaError("INVALID_INPUT", `cannot ${action} ${name}: ${reason}`, { cause: error });
}
