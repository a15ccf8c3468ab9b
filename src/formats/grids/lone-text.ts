// Tells one column of text, whose spaces and commas separate nothing, from a table, and from prose.

import { invalid } from "../../core/input/invalid.js";
import { commonest } from "../../math/statistics.js";
import { say, setting } from "../../runtime/message.js";
import { isMissing } from "../../tables/cells/missing.js";
import { parseTyped } from "../../tables/cells/numbers.js";
import { tidy, wordsOf } from "../../tables/cells/text.js";
import { parseVectorText } from "../../tables/cells/vectors.js";
import type { Dialect } from "./delimited.js";
import { DelimitedCursor, isSpacing } from "./delimited.js";

const LINES_TRIED = 60;
/** In a table of words, at least this share of the lines have the same number of cells. */
const EVEN_SHARE = 0.9;
/** The name of a column has at most this many words. */
const LONGEST_NAME = 3;
/** Sentences with no name above them are a list of texts only if there are this many. */
const FEWEST_TEXTS = 20;

/** The cells of the first lines, untidied. */
function firstRows(dialect: Dialect): string[][] {
  const rows: string[][] = [];
  for (const cursor = new DelimitedCursor(dialect); rows.length < LINES_TRIED && cursor.next(); ) {
    if (cursor.line > dialect.skipRows && cursor.comment === "no" && !cursor.isBlank()) rows.push(cursor.texts());
  }
  return rows;
}

function isWords(cell: string): boolean {
  const text = tidy(cell);
  return /\p{L}/u.test(text) && !parseTyped(text) && !parseVectorText(text) && !isMissing(text);
}

const endsSentence = (text = ""): boolean => /\p{L}{2}[.!?]["')]?$/u.test(text);

const shareOf = <Item>(items: Item[], test: (item: Item) => boolean): number =>
  items.filter(test).length / items.length;

function opensQuoted(dialect: Dialect): boolean {
  const cursor = new DelimitedCursor(dialect);
  return cursor.next() && cursor.isQuoted(0);
}

/** Whether the lines are texts that spaces or commas only seem to cut into cells. */
export function cutsTexts(dialect: Dialect): boolean {
  const isSpaced = isSpacing(dialect.separator);
  if (isSpaced ? opensQuoted(dialect) : dialect.separator !== ",") return false;
  const rows = firstRows(dialect);
  const words = shareOf(rows.flat(), isWords);
  if (!(words > 1 / 2)) return false;
  // A comma that belongs to a text has a space after it.
  if (
    !isSpaced &&
    shareOf(
      rows.flatMap((cells) => cells.slice(1)),
      (cell) => cell.startsWith(" "),
    ) <=
      1 / 2
  )
    return false;
  const hasName = rows[0].length === 1;
  const width = commonest(rows.map(({ length }) => length));
  const even = rows.filter(({ length }) => length === width);
  if (width === 1 || even.length < EVEN_SHARE * (rows.length - 1)) return hasName || words > 2 / 3;
  const hasValues = even[0].some((_, column) => shareOf(even, (cells) => isWords(cells[column])) <= 1 / 2);
  return !hasValues && (hasName || endsSentence(rows[0].at(-1)));
}

/** A comma if every comma in the texts is in quotes, and else a tab. */
export const loneSeparator = (dialect: Omit<Dialect, "separator">): string =>
  firstRows({ ...dialect, separator: "," }).every(({ length }) => length === 1) ? "," : "\t";

/** Whether a lone column begins with one of its texts, and not with its name. Prose is refused. */
export function opensWithText(lines: string[]): boolean {
  const isSentence = (text: string): boolean =>
    wordsOf(text).length > LONGEST_NAME || (text.includes(" ") && endsSentence(text));
  if (!isSentence(lines[0]) || !isWords(lines[0]) || lines.filter(isSentence).length <= lines.length / 2) return false;
  // In wrapped prose a sentence begins on one line and goes on, in lower case, on the next.
  const runOn = lines.filter(
    (text, line) => /[.!?] \p{Lu}/u.test(text) && !endsSentence(text) && /^\p{Ll}/u.test(lines[line + 1]),
  );
  if (lines.length >= FEWEST_TEXTS && runOn.length < lines.length / 5) return true;
  const forms = "Give rows and columns, as in CSV, or one text a line below a name such as text";
  throw invalid(say`this is not a table, but prose. ${forms}. If each line is a text, add ${setting("header", false)}`);
}
