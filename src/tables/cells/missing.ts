// The cells that stand for a missing value. Each test takes tidy text.

const MISSING = /^(|n\.?\/?[ad]\.?|[-+]?nan|nat|null|none|nil|missing|undefined|<na>|\\n|\?|\.{1,3}|[-–—]+|\[\])$/i;
const SHEET_ERROR = /^#([A-Z]+\/?[A-Z0]*[!?]|N\/?A|NV|#{2,})$/;
/** Among words these are more often an answer, a name, sodium or North Dakota. */
const ALSO_A_WORD = /^([Nn]one|NONE|[Nn]il|NIL|N[Dd]|nd|Na|[Nn]at|NAT|Nan)$/;
/** No such cell is longer, which spares most texts the patterns. */
const LONGEST = 40;

/** Whether a cell is a spreadsheet's error value, such as #DIV/0!. */
export const isSheetError = (text: string): boolean => SHEET_ERROR.test(text);

/** In a column of numbers, dates or booleans. */
export const isMissing = (text: string): boolean =>
  text.length <= LONGEST && (MISSING.test(text) || isSheetError(text));

export const isMissingVector = (text: string): boolean => text === "{}" || isMissing(text);

/** The test for a column of words that holds `values`. Beside a plus, a minus is a value too. */
export function missingAmong(values: readonly string[]): (text: string) => boolean {
  const hasPlus = values.includes("+");
  return (text) => isMissing(text) && !ALSO_A_WORD.test(text) && !(hasPlus && text === "-");
}
