// Messages as a command words them. Workers of a distributed run use this too, since only text goes through Redis.

import { asMessage, type Wording, type Words } from "./message.js";
import { quote } from "./phrases.js";

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** An option and any value of it, as they are typed on a command line. */
function spellFlag({ name, value = true }: { name: string; value?: unknown }): string {
  if (value === false) return `--no-${flagOf(name).slice(2)}`;
  const flag = name === "k" ? "-k" : flagOf(name);
  if (value === true) return flag;
  if (typeof value !== "object" || Array.isArray(value))
    return `${flag} ${/\w\s+\w/.test(`${value}`) ? quote(`${value}`) : value}`;
  // The columns of a mapping have one value.
  return `${flag} ${quote(`${Object.keys(value as object)}=${Object.values(value as object)[0]}`)}`;
}

/** `levels`, the only field of a result that a message names, has no flag. */
const COMMAND_WORDING: Wording = { option: spellFlag, field: ({ name }) => `the other ${name}` };

/** A message with flags in place of the library's names for options. */
export const inFlags = (words: Words): string => `${asMessage(words).worded(COMMAND_WORDING)}`;
