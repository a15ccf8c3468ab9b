// A spreadsheet that opens a text table runs some cells as formulas. An apostrophe before one keeps it text.
import { isMissing } from "../../tables/cells/missing.js";
import { parseTyped } from "../../tables/cells/numbers.js";
import { tidy } from "../../tables/cells/text.js";

/** A quote that the reader took as text is still dropped by a spreadsheet. */
const FORMULA = /^[\s"]*[-=+@]/;
/** A lone sign, a telephone number with spaces, or a name such as @partita, calls nothing. */
const HARMLESS = /^([-=+@]|\+\d+( \(?\d[\d)-]*)+|@[\p{L}\p{N}_]+([.-][\p{L}\p{N}_]+)*)$/u;

/** By the first byte of a cell: whether it is worth a closer look. */
export const MAY_OPEN_FORMULA = Uint8Array.from(
  { length: 256 },
  (_, byte) => +/[\s"=+@-]/.test(String.fromCharCode(byte)),
);

/** Tells whether a cell's text is to be escaped, and counts it if so. */
export type Escaper = (text: string) => boolean;

export const countingEscaper =
  (count?: () => void): Escaper =>
  (text) => {
    if (!FORMULA.test(text)) return false;
    const tidied = tidy(text);
    if (HARMLESS.test(tidied) || isMissing(tidied) || parseTyped(tidied)) return false;
    count?.();
    return true;
  };
