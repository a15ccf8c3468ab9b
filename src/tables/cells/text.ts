// Text as it is compared: cells, and the names of columns.

/** Drops what cannot be seen: padding, the NULs of fixed-width exports, zero-width marks and an end-of-file mark. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what is being removed
export const tidy = (text: string): string => text.replace(/[\0\x1a\u200b\u200e\u200f\ufeff]/g, "").trim();

/** The same for any letter case, spacing or composition of accents. */
export const foldText = (text: string): string => text.normalize("NFC").replace(/\s+/g, " ").trim().toLowerCase();

/** The words of a text in lower case. Each Chinese character counts as one. */
export const wordsOf = (text: string): string[] =>
  text.toLowerCase().match(/\p{sc=Han}|(?:(?!\p{sc=Han})[\p{L}\p{M}]){2,}/gu) ?? [];

/** A pattern that matches a whole text, in any letter case, when one of the given ones does. */
export const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(`^(?:${patterns.map(({ source }) => source).join("|")})$`, "iu");

/** By code unit, since a locale's order differs between hosts. */
export const compareTexts = (first: string, second: string): number => (first < second ? -1 : +(first > second));
