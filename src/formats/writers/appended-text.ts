// A text table's own bytes, with cells added at the end of the header and of each row of data.
import { Byte } from "../bytes/byte.js";
import { Sink } from "../bytes/sink.js";
import { type DelimitedCursor, isSpacing } from "../grids/delimited.js";
import type { TextGrid } from "../open.js";
import type { Table } from "../tables/table.js";
import type { AddedColumn } from "./added.js";
import { type Escaper, MAY_OPEN_FORMULA } from "./formulas.js";
import { NO_LABEL, quote, quoteIfNeeded } from "./quoting.js";
import { additions, type Cell } from "./records.js";

function mustEscape(cursor: DelimitedCursor, column: number, escapes: Escaper): boolean {
  const first = cursor.window.bytes[cursor.starts[column]];
  return MAY_OPEN_FORMULA[first] === 1 && Number.isNaN(cursor.number(column)) && escapes(cursor.text(column));
}

function copyRecord(cursor: DelimitedCursor, sink: Sink, escapes: Escaper): void {
  const { bytes } = cursor.window;
  let copied = cursor.recordStart;
  for (let column = 0; column < cursor.width; column++) {
    if (!mustEscape(cursor, column, escapes)) continue;
    // In a title the reader leaves quotes in the cell, and the apostrophe belongs inside them.
    const start = cursor.starts[column];
    const at = !cursor.isQuoted(column) && bytes[start] === Byte.Quote ? start + 1 : start;
    sink.copy(bytes, copied, at);
    sink.write("'");
    copied = at;
  }
  sink.copy(bytes, copied, cursor.contentEnd);
}

/** Writes bytes that had no quotes round them, in quotes if the separator needs that. */
function copyBare(bytes: Uint8Array, sink: Sink, separator: string, lead: string): void {
  const mark = bytes.includes(separator.charCodeAt(0)) || bytes.includes(Byte.Quote) ? '"' : "";
  sink.write(mark + lead);
  let copied = 0;
  for (let at = bytes.indexOf(Byte.Quote); at >= 0; at = bytes.indexOf(Byte.Quote, at + 1)) {
    sink.copy(bytes, copied, at + 1);
    copied = at;
  }
  sink.copy(bytes, copied, bytes.length);
  sink.write(mark);
}

/** Like {@link copyRecord}, with another separator. A line of prose, such as a comment, stays one cell. */
function copyCells(cursor: DelimitedCursor, sink: Sink, escapes: Escaper, separator: string, isProse: boolean): void {
  const { window, starts, ends } = cursor;
  if (isProse) {
    copyBare(
      window.bytes.subarray(cursor.recordStart, cursor.contentEnd),
      sink,
      separator,
      escapes(cursor.written()) ? "'" : "",
    );
    return;
  }
  for (let column = 0; column < cursor.width; column++) {
    if (column > 0) sink.write(separator);
    const lead = mustEscape(cursor, column, escapes) ? "'" : "";
    if (cursor.isQuoted(column)) {
      sink.write(`"${lead}`);
      sink.copy(window.bytes, starts[column], ends[column] + 1);
    } else copyBare(window.bytes.subarray(starts[column], ends[column]), sink, separator, lead);
  }
}

/** Makes a function that spells an added cell as the file would. */
function cellSpeller(
  { source: { hints } }: Table,
  separator: string,
  escapes: Escaper,
): (cell: Cell, quoted: boolean) => string {
  const hasDecimalCommas = (hints.decimal ?? hints.elsewhere) === ",";
  return ({ text, value }, quoted) => {
    if (text === "") return isSpacing(separator) ? NO_LABEL : "";
    if (value !== undefined)
      return Number.isInteger(value) || !hasDecimalCommas ? text : quoteIfNeeded(text.replace(".", ","), separator);
    const safe = escapes(text) ? `'${text}` : text;
    return quoted || (isSpacing(separator) && text.includes("\t")) ? quote(safe) : quoteIfNeeded(safe, separator[0]);
  };
}

export function* appendCells(
  table: Table,
  grid: TextGrid,
  added: AddedColumn[],
  escapes: Escaper,
  separator = grid.dialect.separator,
): Generator<Uint8Array> {
  const { layout, widest } = table.source;
  const isReparted = separator !== grid.dialect.separator;
  const spaced = isSpacing(separator);
  const addedTo = additions(table, added);
  const spell = cellSpeller(table, separator, escapes);
  const sink = new Sink();
  let lineEnd = "\n";
  for (const cursor = grid.open(); cursor.next(); ) {
    const { window, contentEnd, width } = cursor;
    if (isReparted && cursor.line === 1 && /^"?sep=."?$/i.test(cursor.written())) continue;
    const isHeader = cursor.line === layout.headerLine;
    const isShort = isHeader && layout.shortHeader === true;
    const isFooter = cursor.line >= layout.endLine && width === widest && !layout.spaced;
    const cells = addedTo(cursor) ?? (isFooter ? added.map(() => ({ text: "" })) : undefined);
    if (isReparted && isShort) sink.write(separator);
    if (isReparted) copyCells(cursor, sink, escapes, separator, !cells && (layout.spaced || cursor.comment === "yes"));
    else copyRecord(cursor, sink, escapes);
    if (cells) {
      const absent = (spaced ? layout.width : widest) - width - +isShort;
      if (absent > 0) sink.write((spaced ? `${separator}""` : separator).repeat(absent));
      const quoted = isHeader && cursor.isQuoted(0) && cursor.isQuoted(width - 1);
      for (const cell of cells) {
        const text = separator + spell(cell, quoted);
        if (!/[^ -~\t]/.test(text)) sink.write(text);
        else {
          const bytes = grid.dialect.text.encode(text);
          sink.copy(bytes, 0, bytes.length);
        }
      }
    }
    if (window.start > contentEnd) {
      lineEnd = window.start - contentEnd === 2 ? "\r\n" : String.fromCharCode(window.bytes[contentEnd]);
    }
    sink.write(lineEnd);
    if (sink.isFull) yield sink.take();
  }
  yield sink.take();
}
