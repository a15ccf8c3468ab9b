import type { Words } from "./message.js";
import { asMessage, keepMessages, type Message, messageBehind, say } from "./message.js";

/** Why a call failed. */
export type PartitaErrorCode =
  "INVALID_INPUT" | "INVALID_OPTION" | "INFEASIBLE" | "TOO_LARGE" | "UNSUPPORTED_HOST" | "WORKER_FAILED";

/** Every error that Partita raises. The message gives the place, the rule and the value received. */
export class PartitaError extends Error {
  declare readonly name: "PartitaError";
  /** The kind of failure, for programs to branch on. */
  declare readonly code: PartitaErrorCode;

  constructor(code: PartitaErrorCode, message: Words, options?: { cause?: unknown }) {
    super(`${message}`, options);
    keepMessages(this, [message]);
    // An assignment would throw where `Error.prototype` is frozen.
    Object.defineProperty(this, "name", {
      value: "PartitaError",
      configurable: true,
      enumerable: true,
      writable: true,
    });
    this.code = code;
  }
}

export const messageOf = (error: Error): Message => messageBehind(error, error.message);

/** One of Partita's errors with another message. Anything else that was thrown is left as it is. */
export function restate(error: unknown, change: (message: Message) => Words): unknown {
  if (!(error instanceof PartitaError)) return error;
  const message = messageOf(error);
  return new PartitaError(error.code, asMessage(change(message)).about(message.kind), { cause: error });
}

/** The same error, with the name of a file before it. */
export const inFile = (error: unknown, name: string): unknown => restate(error, (message) => say`${name}: ${message}`);

/** A short rendering of any value, for the "received …" part of a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  if (typeof value !== "object" || value === null) return String(value);
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return kind === "Object" ? "an object" : `an object of type ${kind}`;
}
