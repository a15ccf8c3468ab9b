// Everything that is said to the person, as opposed to the results, goes through here to standard error.

import { inFlags } from "../../runtime/flag-wording.js";
import type { Words } from "../../runtime/message.js";

/** Control characters, and the marks that reverse the direction of the text after them. */
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;
const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33 };

const spellOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Spells out the characters that a terminal would act on, line breaks included. */
export const neutralize = (text: string): string => text.replace(UNSAFE, spellOut);

/** Like {@link neutralize}, for a stretch of output whose tabs and line ends belong to it. */
export const neutralizeLines = (text: string): string =>
  text
    .replace(/\r\n?/g, "\n")
    .replace(UNSAFE, (character) => (/[\n\t]/.test(character) ? character : spellOut(character)));

/** Whether the stream is a terminal that understands cursor movements. */
export const isInteractive = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== "dumb";

export const usesColor = (stream: NodeJS.WriteStream): boolean => isInteractive(stream) && !process.env.NO_COLOR;

/** Prints one line, after an optional lead that stands out. */
export function printLine(text: string, lead = "", style: keyof typeof STYLES = "bold"): void {
  const shown =
    lead && usesColor(process.stderr) ? `\x1b[${STYLES[style]}m${neutralize(lead)}\x1b[0m` : neutralize(lead);
  process.stderr.write(`${shown}${neutralize(text)}\n`);
}

export const printWarning = (message: Words): void => printLine(inFlags(message), "warning: ", "yellow");

export const printError = (message: string): void => printLine(message, "error: ", "red");
