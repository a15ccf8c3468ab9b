// Matrix Market: a banner, comments, a line of sizes, and then one entry a line. Rows and columns count from 1.
import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import { counted } from "../../runtime/phrases.js";
import { inMebibytes, LONGEST_RECORD, MOST_BLANK_LINES, tooLarge } from "../limits.js";
import { checkSize, type Entries } from "./entries.js";

const BANNER =
  /^%+MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|unsigned-integer|pattern)\s+(general|symmetric|skew-symmetric)$/i;
/** Fortran writes the exponent of a double with a D. */
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const WHOLE = /^\d+$/;

function* linesOf(pieces: Iterable<Uint8Array>): Generator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for (const piece of pieces) {
    // A return at the end of a piece may be half of a line break.
    const lines = (rest + decoder.decode(piece, { stream: true })).split(/\r{0,2}\n|\r(?!\r?$)/);
    rest = lines.pop() as string;
    if (rest.length > LONGEST_RECORD) throw tooLarge(`a line is longer than ${inMebibytes(LONGEST_RECORD)}`);
    yield* lines;
  }
  yield rest + decoder.decode();
}

/** Reads UTF-8 text. The mirror images of a symmetric matrix's entries are added. */
export function readMatrixMarket(pieces: Iterable<Uint8Array>): Entries {
  const lines = linesOf(pieces);
  let [line, text] = [0, ""];
  const refuse = (expected: string): Error => invalid(`line ${line} must be ${expected}; received ${describe(text)}`);
  /** The words of the next line that has any, comments aside unless it is the banner. */
  const nextWords = (isBanner = false): string[] | undefined => {
    for (let next = lines.next(), first = line; !next.done; next = lines.next()) {
      if (++line - first > MOST_BLANK_LINES) {
        throw tooLarge(
          `line ${line} is past the limit of ${MOST_BLANK_LINES / 1e6} million blank lines or comments in a row`,
        );
      }
      text = next.value.trim();
      if (text && (isBanner || text[0] !== "%")) return text.split(/\s+/);
    }
  };

  nextWords(true);
  const [, layout, field, symmetry] = BANNER.exec(text.toLowerCase()) ?? [];
  const isArray = layout === "array";
  if (!layout || (isArray && field === "pattern")) {
    throw refuse(
      'a banner such as "%%MatrixMarket matrix coordinate real general", for real, integer or pattern values',
    );
  }
  const sizes = nextWords();
  if (!sizes) throw invalid("the file ends before the line that gives its size");
  if (sizes.length !== (isArray ? 2 : 3) || !sizes.every((word) => WHOLE.test(word))) {
    throw refuse(`the numbers of ${isArray ? "rows and columns" : "rows, columns and entries"}`);
  }
  const [height, width, declared] = sizes.map(Number);
  const mirror = symmetry === "general" ? 0 : symmetry === "symmetric" ? 1 : -1;
  if (mirror && height !== width) throw refuse(`the size of a square, since the matrix is ${symmetry}`);
  const count = declared ?? (mirror ? (height * (height + mirror)) / 2 : height * width);
  checkSize([height, width], mirror ? 2 * count : count);

  const [rows, columns, values]: number[][] = [[], [], []];
  const add = (row: number, column: number, value: number): void => {
    rows.push(row);
    columns.push(column);
    values.push(value);
  };
  const indexOf = (word: string, limit: number, axis: string): number => {
    const index = WHOLE.test(word) ? Number(word) : 0;
    if (index < 1 || index > limit) throw refuse(`an entry with a ${axis} from 1 to ${limit}`);
    return index - 1;
  };
  const wordCount = isArray ? 1 : field === "pattern" ? 2 : 3;
  // An array goes down each column, from the diagonal if it is symmetric and from below that if it is skew.
  let [row, column] = [mirror < 0 ? 0 : -1, 0];
  let side = 0;
  for (let entry = 0; entry < count; entry++) {
    const words = nextWords();
    if (!words) throw invalid(`the file is cut short: it declares ${counted(count, "value")} and has ${entry}`);
    if (words.length !== wordCount)
      throw refuse(["one value", "a row and a column", "a row, a column and a value"][wordCount - 1]);
    if (!isArray) {
      row = indexOf(words[0], height, "row");
      column = indexOf(words[1], width, "column");
    } else if (++row === height) {
      column++;
      row = mirror ? column + +(mirror < 0) : 0;
    }
    const word = field === "pattern" ? "1" : words[wordCount - 1];
    const value = NUMBER.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
    if (!Number.isFinite(value)) throw refuse("an entry with a finite number, such as 1.5");
    if (value === 0) continue;
    add(row, column, value);
    if (!mirror || row === column) continue;
    side ||= Math.sign(row - column);
    if (side !== Math.sign(row - column))
      throw refuse(`on the same side of the diagonal as the rest of a ${symmetry} matrix`);
    add(column, row, mirror * value);
  }
  if (nextWords()) throw invalid(`line ${line} is one too many: the file declares ${counted(count, "value")}`);
  return { shape: [height, width], rows, columns, values };
}
