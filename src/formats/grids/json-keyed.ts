// One JSON object that holds a table by name, as pandas writes it: by column (the default), by index, or "split". It
// is rewritten as JSON Lines, with each value's own bytes, so that no digit of a long id is lost.

import { invalid } from "../../core/input/invalid.js";
import type { Words } from "../../runtime/message.js";
import { say, setting } from "../../runtime/message.js";
import { counted } from "../../runtime/phrases.js";
import { Byte } from "../bytes/byte.js";
import type { Text } from "../bytes/encoding.js";
import { holdAll, toUtf8 } from "../bytes/pieces.js";
import { Sink } from "../bytes/sink.js";
import { inMebibytes, LARGEST_KEYED_JSON, tooLarge } from "../limits.js";
import { END, eachMember, JsonScanner, opens, skipValue } from "./json-scanner.js";

/** A member of the top-level object, with the keys and the places of its own members. */
interface Series {
  name: string;
  /** The first byte of its value. */
  opening: number;
  keys: string[];
  starts: number[];
  ends: number[];
}

/** `cell` gives where a value lies in the file, if it is there. */
interface Keyed {
  names: string[];
  index: string[];
  cell(row: number, column: number): [start: number, end: number] | undefined;
}

const AS_RECORDS = 'Write an array of rows (in pandas, orient="records")';

function scanSeries(scanner: JsonScanner, name: string): Series {
  const series: Series = { name, opening: scanner.peek(), keys: [], starts: [], ends: [] };
  if (!opens(series.opening)) {
    series.starts.push(scanner.scalar());
    series.ends.push(scanner.at);
    return series;
  }
  eachMember(scanner, 1, (key) => {
    scanner.peek();
    series.keys.push(String(key));
    series.starts.push(scanner.at);
    skipValue(scanner, 2);
    series.ends.push(scanner.at);
  });
  return series;
}

const placeOf = ({ starts, ends }: Series, at: number | undefined): [number, number] | undefined =>
  at === undefined || at >= starts.length ? undefined : [starts[at], ends[at]];

function readSplit(scanner: JsonScanner, members: Series[]): Keyed | undefined {
  const [columns, index, data] = ["columns", "index", "data"].map((name) =>
    members.find((member) => member.name === name && member.opening === Byte.OpenArray),
  );
  if (!columns || !data?.starts.every((start) => scanner.window.bytes[start] === Byte.OpenArray)) return undefined;
  const textsOf = ({ starts, ends }: Series): string[] => starts.map((start, at) => scanner.textOf(start, ends[at]));
  const names = textsOf(columns);
  let cells: { row: number; series: Series } | undefined;
  return {
    names,
    index: index?.keys.length === data.keys.length ? textsOf(index) : data.keys,
    cell(row, column) {
      if (cells?.row !== row) {
        scanner.at = data.starts[row];
        cells = { row, series: scanSeries(scanner, "") };
      }
      const { length } = cells.series.keys;
      if (length !== names.length)
        throw invalid(`row ${row + 1} has ${counted(length, "value")}, and "columns" has ${names.length}`);
      return placeOf(cells.series, column);
    },
  };
}

/** Whole numbers, unless all are years, which often name columns. */
const areRowNumbers = (keys: string[]): boolean =>
  keys.every((key) => /^-?\d+$/.test(key)) && !keys.every((key) => /^(19|20)\d\d$/.test(key));

/** Whether each member is a column, not a row. */
function isByColumn(members: Series[], inner: string[], bytes: Uint8Array, warnings: Words[]): boolean {
  const [outerCounts, innerCounts] = [members.map(({ name }) => name), inner].map(areRowNumbers);
  if (outerCounts !== innerCounts) return innerCounts;
  // A column holds one kind of value, and a row may hold several.
  const textShares = members.map(
    ({ starts }) => starts.filter((start) => bytes[start] === Byte.Quote).length / starts.length,
  );
  if (textShares.every((share) => share > 0 && share < 1)) return false;
  if (textShares.includes(0) && textShares.includes(1)) return true;
  const byColumn = innerCounts || inner.length >= members.length;
  warnings.push(
    `each member of the JSON object was read as a ${byColumn ? "column" : "row"}. ${AS_RECORDS} if that is wrong`,
  );
  return byColumn;
}

function readNested(members: Series[], bytes: Uint8Array, warnings: Words[]): Keyed | undefined {
  const outer = members.map(({ name }) => name);
  const isAll = (opening: number): boolean => members.every((member) => member.opening === opening);
  if (
    members.length > 1 &&
    isAll(Byte.OpenArray) &&
    members.every(({ keys }) => keys.length === members[0].keys.length)
  ) {
    warnings.push(
      say`each list of the JSON object was read as a column; if the object is one row, add ${setting("inputFormat", "jsonl")}`,
    );
    return { names: outer, index: members[0].keys, cell: (row, column) => placeOf(members[column], row) };
  }
  if (members.length > 1 && !members.some(({ opening }) => opens(opening)) && areRowNumbers(outer)) {
    return { names: ["value"], index: outer, cell: (row) => placeOf(members[row], 0) };
  }
  if (!isAll(Byte.OpenObject)) return undefined;
  const places = new Map<string, number>();
  let count = 0;
  for (const { keys } of members) {
    for (const key of keys) if (!places.has(key)) places.set(key, places.size);
    count += keys.length;
  }
  const inner = [...places.keys()];
  // The members of a table share most of their keys.
  if (
    count <= (members.length * inner.length) / 2 ||
    (members.length === 1 && !areRowNumbers(inner) && !areRowNumbers(outer))
  )
    return undefined;
  const positions = members.map(({ keys }) => {
    if (new Set(keys).size < keys.length) throw invalid(`the JSON has a key twice in one object. ${AS_RECORDS}`);
    const positionOf: number[] = new Array(inner.length);
    for (const [at, key] of keys.entries()) positionOf[places.get(key) as number] = at;
    return positionOf;
  });
  const at = (member: number, key: number): [number, number] | undefined =>
    placeOf(members[member], positions[member][key]);
  return isByColumn(members, inner, bytes, warnings)
    ? { names: outer, index: inner, cell: (row, column) => at(column, row) }
    : { names: inner, index: outer, cell: at };
}

/** An index that does more than count the rows becomes a first column with no name, as in the CSV of pandas. */
function writeRecords({ names, index, cell }: Keyed, bytes: Uint8Array): Uint8Array[] {
  const hasIndex = index.some((key, row) => key === "" || Number(key) !== row);
  const keys = names.map((name) => toUtf8(`${JSON.stringify(name)}:`));
  const [sink, pieces] = [new Sink(), [] as Uint8Array[]];
  for (const [row, key] of index.entries()) {
    sink.write(hasIndex ? `{"":${JSON.stringify(key)},` : "{");
    for (let column = 0; column < keys.length; column++) {
      const place = cell(row, column);
      if (!place) continue;
      sink.copy(keys[column], 0, keys[column].length);
      sink.copy(bytes, place[0], place[1]);
      sink.write(",");
    }
    sink.write("}\n");
    if (sink.isFull) pieces.push(sink.take());
  }
  return [...pieces, sink.take()];
}

/** Gives nothing if the object is a single row. */
export function keyedToRecords(text: Text, warnings: Words[]): Text | undefined {
  const bytes = holdAll(text.pieces, LARGEST_KEYED_JSON);
  if (!bytes) throw tooLarge(`one JSON object is past the limit of ${inMebibytes(LARGEST_KEYED_JSON)}. ${AS_RECORDS}`);
  const scanner = new JsonScanner(text);
  scanner.window.hold(bytes);
  const members: Series[] = [];
  scanner.peek();
  eachMember(scanner, 0, (key) => void members.push(scanSeries(scanner, String(key))));
  if (scanner.peek() !== END) {
    if (opens(scanner.peek()) || scanner.peek() === Byte.Comma) return undefined;
    throw scanner.unexpected("nothing more");
  }
  const keyed = members.length > 0 ? (readSplit(scanner, members) ?? readNested(members, bytes, warnings)) : undefined;
  if (keyed) {
    const pieces = writeRecords(keyed, bytes);
    return { ...text, pieces: () => pieces };
  }
  // Such an object most likely holds columns, and would pass for one long row.
  const holdsRows = members.some(({ opening, starts }) => opening === Byte.OpenArray && opens(bytes[starts[0]]));
  if (!holdsRows && members.filter(({ opening }) => opens(opening)).length > 1) {
    throw invalid(
      say`the JSON is one object of lists that differ. ${AS_RECORDS}, or add ${setting("inputFormat", "jsonl")} if it is one row`,
    );
  }
  return undefined;
}
