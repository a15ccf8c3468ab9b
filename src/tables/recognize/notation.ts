// Settles a column's decimal mark and unit. A file's first pass and a column of text both count spellings for it.

import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { say, setting } from "../../runtime/message.js";
import type { TypedNumber } from "../cells/numbers.js";
import { parseQuantity } from "../cells/numbers.js";
import { compareTexts } from "../cells/text.js";
import type { Context, Mark, NotationHints, Reading } from "./reading.js";
import { distanceFrom } from "./reading.js";

export interface Notation {
  /** Absent when nothing shows it, and so no number depends on it. */
  mark?: Mark;
  /** The currency sign, `%` or unit of measure that most of the numbers carry, or "". */
  unit: string;
}

/** How the numbers of a column are written. */
export interface Spellings {
  /** How many can only have a decimal point, or only a decimal comma, or have no mark. */
  points: number;
  commas: number;
  unmarked: number;
  /** How many have a value that depends on the decimal mark, as 1,234 does, and the first of those. */
  doubtful: number;
  ambiguous?: { text: string; place: Words; mark: Mark };
  units: Record<string, number>;
}

export const noSpellings = (): Spellings => ({
  points: 0,
  commas: 0,
  unmarked: 0,
  doubtful: 0,
  ambiguous: undefined,
  units: {},
});

/** Counts a number that stands in `count` cells. `locate` gives its text and its place. */
export function addSpelling(
  spellings: Spellings,
  { point, comma, unit }: TypedNumber,
  count: number,
  locate: () => { text: string; place: Words },
): void {
  if (Number.isNaN(comma)) spellings.points += count;
  else if (Number.isNaN(point)) spellings.commas += count;
  else if (point === comma) spellings.unmarked += count;
  else {
    spellings.doubtful += count;
    spellings.ambiguous ??= { ...locate(), mark: Math.abs(point) < Math.abs(comma) ? "." : "," };
  }
  if (unit) spellings.units[unit] = (spellings.units[unit] ?? 0) + count;
}

/** The mark that a column's own numbers show. */
export const ownMark = ({ points, commas }: Spellings): Mark | undefined =>
  points + commas === 0 ? undefined : commas > points ? "," : ".";

/** The mark on which all columns that have one agree. */
export function sharedMark(marks: (Mark | undefined)[]): Mark | undefined {
  const known = new Set(marks.filter(Boolean));
  return known.size === 1 ? [...known][0] : undefined;
}

const otherMark = (mark: Mark): Mark => (mark === "." ? "," : ".");

const valueUnder = (mark: Mark | undefined, { point, comma }: TypedNumber): number => (mark === "," ? comma : point);

/** A mark, and whether it is sure enough to go unsaid. */
type Guess = [mark: Mark | undefined, isSure: boolean];

/** For new rows: the mark of the fit, unless their file speaks against it, or else the one that fits the fitted range. */
function guessFromFit(
  { text, mark: written }: { text: string; mark: Mark },
  { mark, range }: Reading,
  { separator, elsewhere }: NotationHints,
): Guess | undefined {
  const typed = parseQuantity(text) as TypedNumber;
  // The two readings differ a thousandfold, so a factor of ten is room enough for new values.
  const fits = (each: Mark): boolean =>
    !!range &&
    distanceFrom(
      range.map((end, side) => end * (end > 0 === side > 0 ? 10 : 0.1)) as typeof range,
      valueUnder(each, typed),
    ) === 0;
  const fitting = fits(".") === fits(",") ? undefined : fits(".") ? "." : ",";
  const bySeparator = separator === ";" ? "," : separator === "," && written === "." ? "." : undefined;
  const here = elsewhere ?? bySeparator;
  // Where both readings fit, thousands need more than the fit's word: this file may come from another program.
  if (mark && (here ?? mark) === mark) return [mark, (fitting ?? here ?? written) === mark];
  return fitting ? [fitting, (here ?? fitting) === fitting] : mark && [here, false];
}

function guessFromFile({ unmarked, doubtful }: Spellings, written: Mark, hints: NotationHints): Guess {
  const { separator, elsewhere, mayGuess } = hints;
  if (elsewhere) return [elsewhere, elsewhere === written || elsewhere === "."];
  // Three decimals in every cell suggest a fixed format; among whole numbers they may as well be thousands.
  const isFixed = unmarked === 0;
  if (separator === ";") return [isFixed ? written : mayGuess ? "," : undefined, false];
  if (written === ".") return [".", separator === "," || unmarked < Math.max(2, doubtful / 4)];
  return [separator === "," || mayGuess ? "." : undefined, false];
}

/** For a column in which every marked number is like 1,234 or 1.234. */
function resolveMark(
  spellings: Spellings,
  column: string,
  { hints, fitted, warnings }: Omit<Context, "isForced">,
): Mark {
  const ambiguous = spellings.ambiguous as NonNullable<Spellings["ambiguous"]>;
  const { text, place, mark: written } = ambiguous;
  const [mark, isSure] = (fitted && guessFromFit(ambiguous, fitted, hints)) ?? guessFromFile(spellings, written, hints);
  const where = say`${place}, ${column}: ${describe(text)}`;
  const adding = (decimal: Mark): Words =>
    hints.isFile ? say`add ${setting("decimal", decimal)}` : "give the column as numbers";
  if (!mark) {
    const readings = say`three decimals (${adding(written)}) or be in the thousands (${adding(otherMark(written))})`;
    throw invalid(say`${where} may have ${readings}`);
  }
  const reading = mark === written ? "as having three decimals" : "as being in the thousands";
  if (!isSure) warnings.push(say`${where} was read ${reading}; if that is wrong, ${adding(otherMark(mark))}`);
  return mark;
}

/** `column` is what a message calls the column. */
export function chooseNotation(spellings: Spellings, column: string, context: Omit<Context, "isForced">): Notation {
  const { points, commas, unmarked, doubtful, ambiguous, units } = spellings;
  const { decimal, elsewhere } = context.hints;
  const [[unit, count] = ["", 0]] = Object.entries(units).sort(
    (first, second) => second[1] - first[1] || compareTexts(first[0], second[0]),
  );
  return {
    mark: decimal ?? ownMark(spellings) ?? (ambiguous ? resolveMark(spellings, column, context) : elsewhere),
    unit: unit !== "%" || 2 * count >= points + commas + unmarked + doubtful ? unit : "",
  };
}

/** A number's value, or NaN if it is not written in this notation. */
export function valueIn({ mark, unit }: Notation, typed: TypedNumber): number {
  // An amount may lack its currency sign, but a bare 5 among percentages might mean 5% or 500%.
  const fits = typed.unit === unit || typed.point === 0 || (typed.unit === "" && unit !== "%");
  return fits ? valueUnder(mark, typed) : Number.NaN;
}
