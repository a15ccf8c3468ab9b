// Counts, names and lists as messages show them.

/** "1 row", "2 rows". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A column's name or a cell's text. */
export const quote = (text: string): string => JSON.stringify(text);

/** The first `most` items, and how many more there are. */
export const listSome = (items: readonly (string | number)[], most = 30): string =>
  items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");

export const listNames = (names: readonly string[]): string => listSome(names.map(quote), 8);
