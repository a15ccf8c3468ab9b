// Labels a table with a model that `discover` saved. The rows are all held, since a column is read as a whole.

import { badOption, invalid } from "../../../core/input/invalid.js";
import type { DiscoveredModel } from "../../../discover/types.js";
import { counted } from "../../../formats/limits.js";
import { findDropped } from "../../../formats/tables/choice.js";
import { findColumns, foldName } from "../../../formats/tables/column-names.js";
import { predict } from "../../../index.js";
import { countNoise } from "../../../math/labels.js";
import type { Frame } from "../../../tables/frame.js";
import type { Transform } from "../../../tables/prepare/transform.js";
import { quote } from "../../../tables/wording.js";
import { isMatrix, readFrame, readMatrix } from "../../shared/frames.js";
import { flagOf } from "../flags.js";
import { within } from "../input.js";
import { chooseFormat, writeLabelings } from "../labeling/destination.js";
import { locateInFile, openSource, type Source } from "../labeling/source.js";
import { listColumns, listSome, printDestination, printEntry, printNoise, printSource } from "../labeling/summary.js";
import { printWarning } from "../terminal.js";
import type { PredictFlags } from "./flags.js";

/** The data for the model, and the file's names for the columns that it reads. */
type Match = [data: Frame, used: string[]];

function wrongCount({ name }: Source, needed: string, received: number): Error {
  return invalid(`${name}: the model needs ${needed}; received ${received}. --columns chooses them`);
}

/** A matrix's model, or one of a single column of vectors, takes numbers by their place. */
function matchByPlace(source: Source, offered: number[], width: number): Match {
  const { columns } = source.table;
  const measured = offered.filter((column) => columns[column].kind === "number" || columns[column].kind === "vector");
  const chosen = offered.length === width || measured.length === 0 ? offered : measured;
  const data = within(source, () => readMatrix(source.table, chosen));
  const received = "width" in data.columns[0] ? data.columns[0].width : 0;
  if (received !== width) throw wrongCount(source, counted(width, "column"), received);
  return [data, chosen.map((column) => columns[column].name)];
}

/** A table's model takes columns by name, or in order if they are listed or the file has no header. */
function matchByName(source: Source, offered: number[], { features, columns }: Transform, isListed: boolean): Match {
  const warnings: string[] = [];
  const { frame, names } = within(source, () => readFrame(source.table, warnings));
  warnings.forEach(printWarning);
  const present = [...new Set(offered.flatMap((column) => names[column] ?? []))];
  const needed = [...new Set(features.map(({ column }) => column))];
  const [exact, folded] = [new Set(present), new Map(present.map((name) => [foldName(name), name]))];
  let used = needed.map((name) => (exact.has(name) ? name : folded.get(foldName(name))));
  const missing = needed[used.indexOf(undefined)];
  if (isListed) {
    if (present.length !== needed.length) {
      throw wrongCount(source, `${counted(needed.length, "column")} (${listSome(needed)})`, present.length);
    }
    used = present;
  } else if (missing !== undefined) {
    const order = source.table.source.layout.names
      ? undefined
      : [needed, columns].find(({ length }) => length === present.length);
    if (!order) {
      const remedy = `If it has another name here, list the stand-ins for ${listSome(needed)} with --columns`;
      throw invalid(`${source.name}: the model needs a column ${quote(missing)}. ${remedy}`);
    }
    printWarning(
      `the file names no columns, so they stand in order for ${listSome(order)}; --columns sets another order`,
    );
    used = needed.map((name) => present[order.indexOf(name)]);
  }
  const byName = new Map(frame.columns.map((column) => [column.name, column]));
  const matched = needed.flatMap((name, index) => {
    const column = byName.get(used[index] as string);
    return column ? [{ ...column, name }] : [];
  });
  return [{ rowCount: frame.rowCount, columns: matched }, used as string[]];
}

function matchColumns(source: Source, transform: Transform, flags: PredictFlags): Match {
  const { table } = source;
  const offered = within(source, () => {
    const dropped = findDropped(table, flags);
    const listed = flags.columns?.flatMap((name) => findColumns(table, name, "--columns"));
    return (listed ?? [...table.columns.keys()]).filter((column) => !dropped.has(column));
  });
  const [first] = transform.features;
  const isOneVector = first && "width" in first && transform.features.every(({ column }) => column === first.column);
  const width = transform.width || (isOneVector && isMatrix(table) && first.width);
  return width ? matchByPlace(source, offered, width) : matchByName(source, offered, transform, !!flags.columns);
}

export async function predictDiscovered(
  model: DiscoveredModel,
  modelName: string,
  path: string | undefined,
  flags: PredictFlags,
): Promise<void> {
  const stray = (["minSize", "maxSize", "missing"] as const).find((name) => flags[name] !== undefined);
  if (stray)
    throw badOption(`${flagOf(stray)} does not go with a model from discover, which prepares rows as in its fit`);
  const source = await openSource(path, flags, false, false);
  const format = chooseFormat(path, source.table, flags, 1);
  const { k, classifier } = model;
  const [data, used] = matchColumns(source, classifier.transform, flags);
  let labels: Int32Array;
  try {
    // The library also takes a frame, which is not part of its public type.
    labels = predict(model, data as never);
  } catch (error) {
    throw locateInFile(error, source);
  }
  const sizes = new Array<number>(k).fill(0);
  for (const label of labels) if (label >= 0) sizes[label]++;
  const noise = classifier.outliers !== undefined;
  await writeLabelings(source.table, [{ name: "label", labels, noise, details: () => ({ k, sizes }) }], {
    format,
    output: flags.output,
    input: path,
    keepFormulas: flags.keepFormulas,
    dimensions: used.length,
  });
  printSource(source);
  printEntry("Used", listColumns(used) || "none");
  printEntry("Groups", `${k}, from ${modelName}`);
  printEntry("Sizes", listSome(sizes));
  if (noise) printNoise(countNoise(labels));
  printDestination(format, flags.output);
}
