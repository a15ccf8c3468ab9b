// The library's options, as the command and the pages name them.

import type { Message, Wording } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import { reasonOf } from "../../tables/prepare/explain.js";
import { isRecord } from "../../tables/records.js";
import type { ColumnPreparation } from "../../tables/types.js";

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** An option and any value of it, as they are typed on a command line. */
export function spellFlag({ name, value = true }: { name: string; value?: unknown }): string {
  if (value === false) return `--no-${flagOf(name).slice(2)}`;
  const flag = name === "k" ? "-k" : flagOf(name);
  if (value === true) return flag;
  return `${flag} ${isRecord(value) ? quote(Object.entries(value)[0].join("=")) : value}`;
}

/** `levels`, the only field of a result that a message names, has no flag. */
export const COMMAND_WORDING: Wording = { option: spellFlag, field: ({ name }) => `the other ${name}` };

/** A message with flags in place of the library's names for options. */
export const inFlags = (message: Message): string => `${message.worded(COMMAND_WORDING)}`;

/** What was done with a column, with flags in place of options. */
export const withFlags = (entry: ColumnPreparation): ColumnPreparation => ({
  ...entry,
  reason: inFlags(reasonOf(entry)),
});
