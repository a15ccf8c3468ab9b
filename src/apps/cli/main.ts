#!/usr/bin/env node
import { CommanderError } from "commander";
import { messageOf, PartitaError } from "../../runtime/errors.js";
import { inFlags } from "../../runtime/flag-wording.js";
import { createProgram } from "./program.js";
import { handleOutputError } from "./standard-output.js";
import { printError } from "./terminal.js";

/** Tells the person what went wrong, and returns the exit status: 1 for bad data, 2 for bad usage. */
function report(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  printError(error instanceof Error ? inFlags(messageOf(error)) : String(error));
  return error instanceof PartitaError && error.code === "INVALID_OPTION" ? 2 : 1;
}

process.stdout.on("error", handleOutputError);
process.stderr.on("error", () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
