import { type DataType, Type } from "@uwdata/flechette";
import { invalid } from "../../core/input/invalid.js";
import { sum } from "../../math/statistics.js";
import { Cursor, type Grid } from "../grids/cursor.js";
import { MOST_COLUMNS, tooManyColumns } from "../limits.js";
import { checkBatchSize, type RecordBatches } from "./record-batches.js";
import { decodedType, isNumber, isText, itemType, numberOf, textOf, timeOf } from "./values.js";

export interface ColumnarGrid extends Grid {
  names: string[];
  batches: RecordBatches;
}

/** It decodes a column of a batch only when one of its cells is asked for. */
class ColumnarCursor extends Cursor {
  private readonly types: DataType[];
  private readonly numeric: boolean[];
  private readonly rowCount: number;
  private decoded: ArrayLike<unknown>[] = [];
  private batch = 0;
  private row = -1;

  constructor(private readonly batches: RecordBatches) {
    super();
    this.types = batches.fields.map(({ type }) => decodedType(type));
    this.numeric = this.types.map(isNumber);
    this.rowCount = sum(batches.sizes);
    this.width = this.types.length;
  }

  next(): boolean {
    const { sizes } = this.batches;
    for (this.row++; this.row >= sizes[this.batch]; this.batch++) [this.row, this.decoded] = [0, []];
    this.line++;
    return this.batch < sizes.length;
  }

  text(column: number): string {
    return column < this.width ? textOf(this.types[column], this.value(column)) : "";
  }

  number(column: number): number {
    return this.numeric[column] ? numberOf(this.types[column], this.value(column)) : Number.NaN;
  }

  place(): string {
    return `row ${this.line}`;
  }

  override holdsNumber(column: number): boolean {
    return Number.isFinite(this.number(column));
  }

  override holdsDigitCode(): boolean {
    return false;
  }

  override date(column: number): number {
    return timeOf(this.types[column], this.value(column));
  }

  override vector(column: number): ArrayLike<number> | undefined {
    const item = itemType(this.types[column]);
    if (!item) return isText(this.types[column]) ? super.vector(column) : undefined;
    const list = this.value(column) as ArrayLike<unknown> | null;
    if (!list?.length || !isNumber(item)) return undefined;
    const isPlain = item.typeId === Type.Float && !(Array.isArray(list) && list.includes(null));
    return isPlain ? (list as ArrayLike<number>) : Array.from(list, (value) => numberOf(item, value));
  }

  override progress(): number {
    return this.line / this.rowCount;
  }

  private value(column: number): unknown {
    this.decoded[column] ??= this.batches.read(this.batch, column);
    return this.decoded[column][this.row];
  }
}

export function columnarGrid(batches: RecordBatches): ColumnarGrid {
  const { fields, sizes } = batches;
  if (fields.length > MOST_COLUMNS) throw tooManyColumns("the file");
  if (fields.length === 0 || !sizes.some((size) => size > 0)) throw invalid("there are no rows");
  for (const size of sizes) checkBatchSize(size, size * fields.length);
  return {
    batches,
    names: fields.map(({ name }) => name),
    declaredText: fields.map(({ type }) => isText(decodedType(type))),
    warnings: [],
    open: () => new ColumnarCursor(batches),
  };
}
