// Several items in one cell.

import { commonest } from "../../math/statistics.js";
import { tidy } from "./text.js";

/** What may stand between the items of a cell that has no brackets, the least ambiguous first. */
export const SEPARATORS = [";", "|", "\n", ","];

/** JSON, a list or set as Python or NumPy prints it, or an array of Postgres. An object or a nested list is none. */
const LIST = /^(?:\[(?!\s*[[{])(.*)\]|\{(?!\s*["'][^"']*["']\s*:)(.*)\})$/s;
const ITEM = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[^,\s][^,]*/gs;
const WHOLE_NUMBERS = /^[[{][\d\s,]*[\]}]$/;
/** Vectors have one length, but for a few damaged ones. */
export const ONE_LENGTH = 0.9;

export const isList = (text: string): boolean => LIST.test(text);

function parseJsonList(text: string): string[] | undefined {
  if (!/^\[\s*["\d].*\]$/s.test(text)) return undefined;
  try {
    return (JSON.parse(text) as unknown[]).map((item) => `${item ?? ""}`);
  } catch {
    return undefined;
  }
}

function parseList(text: string): string[] | undefined {
  const [whole, square, curly] = LIST.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const inner = square ?? curly;
  if (/^[\d\s]+$/.test(inner)) return inner.split(/\s+/);
  return Array.from(
    inner.matchAll(ITEM),
    ([bare, double, single]) => (double ?? single)?.replace(/\\(.)/g, "$1") ?? bare,
  );
}

/** The items of a list, or else those between the separators. Some may be empty or repeat. */
export const splitItems = (text: string, separator?: string): string[] =>
  (parseJsonList(text) ?? parseList(text) ?? (separator ? text.split(separator) : [text])).map(tidy);

/** Whether lists of whole numbers with these lengths are ids of items, and not vectors. */
export function areRagged(lengths: number[]): boolean {
  const usual = commonest(lengths);
  return lengths.filter((length) => length === usual).length < ONE_LENGTH * lengths.length;
}

/** The same for distinct cells of text. */
export const areIdLists = (texts: string[]): boolean =>
  texts.every((text) => WHOLE_NUMBERS.test(text)) && areRagged(texts.map((text) => text.match(/\d+/g)?.length ?? 0));
