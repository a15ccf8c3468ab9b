// What is left of a result in a report that carries no rows.

import type { Message } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import type { Level } from "./levels.js";
import type { Subject } from "./subject.js";

/** The figures of a smaller group would all but give its rows. Statistical offices suppress cells below 3, 5 or 10. */
export const SMALLEST_DESCRIBED = 5;

export const withoutExamples = (level: Level): Level => ({
  ...level,
  profiles: level.profiles.map((profile, group) => {
    const { size, share } = profile;
    return size >= SMALLEST_DESCRIBED
      ? { ...profile, typicalRows: [] }
      : { name: `group ${group}`, size, share, typicalRows: [], traits: [], words: [], statistics: [] };
  }),
});

/** Whether a message points to a row, or quotes anything but the name of a column. */
export function mayQuoteCell(message: Message, { preparation }: Subject): boolean {
  const rest = preparation.reduce((left, { column }) => left.replaceAll(quote(column), ""), `${message}`);
  return /\b(row|line) \d/.test(rest) || /"/.test(rest.replace(/`[^`]*`/g, ""));
}
