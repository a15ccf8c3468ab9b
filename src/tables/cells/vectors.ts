// A vector written into one cell of a table.

/** NumPy's `array([…], dtype=float32)`, PyTorch's `tensor([…])`, and a matrix of one row. */
const WRAPPED = /^(?:(?:np\.|numpy\.)?array|tensor)\(\s*(\[.*\])\s*(?:,\s*\w+=[^[\]]*)?\)$|^\[\s*(\[[^[\]]*\])\s*\]$/s;
/** How NumPy 2 prints the items of a Python list. */
const NUMPY_SCALAR = /np\.(?:float|u?int)\d+\(([^()]*)\)/g;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const NOT_FINITE = /^(?:([-+]?)inf(?:inity)?|nan|null|none)$/i;
const ELLIPSIS = /(?<=[\s,])(?:\.\.\.|…)(?=[\s,])/;

/** What stands between the brackets or braces. */
function itemsOf(text: string): string | undefined {
  let list = text.trim();
  for (let wrappers = 0; wrappers < 2; wrappers++) {
    const [, array, row] = WRAPPED.exec(list) ?? [];
    list = array ?? row ?? list;
  }
  const ends = list[0] + list.at(-1);
  return ends === "[]" || ends === "{}" ? list.slice(1, -1) : undefined;
}

function parseItem(item: string): number | undefined {
  if (DECIMAL.test(item)) return Number(item);
  const [word, sign] = NOT_FINITE.exec(item) ?? [];
  if (word === undefined) return undefined;
  return sign === undefined ? Number.NaN : Number(`${sign}Infinity`);
}

/** `JSON.parse` is several times faster than splitting, and most vectors are JSON. */
function parseJsonItems(items: string): number[] | undefined {
  if (!/^[-+\d.,eE\s]*$/.test(items)) return undefined;
  try {
    return JSON.parse(`[${items}]`);
  } catch {
    return undefined;
  }
}

/**
 * Reads `[0.1,0.9]` (JSON, pgvector), `{0.1,0.9}` (Postgres), and `[0.1 0.9]` or `array([0.1, 0.9])` (NumPy), with any
 * line breaks. An item such as `nan` or `null` is NaN. Anything else gives undefined, as does an empty or
 * {@link isAbbreviatedVector abbreviated} vector.
 */
export function parseVectorText(text: string): number[] | undefined {
  const items = itemsOf(text)?.trim();
  if (!items) return undefined;
  const hasCommas = items.includes(",");
  const json = hasCommas ? parseJsonItems(items) : undefined;
  if (json) return json;
  const bare = items.replace(NUMPY_SCALAR, "$1").replace(/,$/, "");
  const values: number[] = [];
  for (const item of bare.split(hasCommas ? "," : /\s+/)) {
    const value = parseItem(item.trim());
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}

/** Whether text is a vector such as `[0.1 0.2 ... 0.8 0.9]`, as NumPy prints one of over 1000 values. */
export const isAbbreviatedVector = (text: string): boolean =>
  ELLIPSIS.test(text) && parseVectorText(text.replace(ELLIPSIS, "0")) !== undefined;

/** What to say of an abbreviated vector, after its place. */
export const ABBREVIATED_VECTOR =
  'is a vector that was printed with "..." in place of most of its values. Save it whole: with .tolist(), or as Parquet';
