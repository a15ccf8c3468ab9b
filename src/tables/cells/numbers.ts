// Numbers and booleans as people write them. Each parser takes tidy text.

/** A number as people type it. Its value depends on the decimal mark, and is NaN under a mark that does not fit. */
export interface TypedNumber {
  point: number;
  comma: number;
  /** A currency sign, `%` or a unit of measure, or "" for none. */
  unit: string;
}

const LONGEST_TYPED_NUMBER = 400;
const INFINITY = /^(inf|infinity|∞)$/i;
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|kr\.?|zł|Kč`;
const AFFIXES = new RegExp(`^([-+]?)(${CURRENCY}|) ?([-+]?)(.*?) ?(${CURRENCY}|%|)(-?)$`, "u");
/** An accounting format puts the currency before the brackets of a negative amount, and writes zero as a dash. */
const ACCOUNTING_NEGATIVE = /^(\p{Sc}) *\(/u;
const ACCOUNTING_ZERO = /^(?:(\p{Sc}) *-|- *(\p{Sc}))$/u;
/** Thousands are grouped in threes, or in the Indian manner, by one character throughout. */
const DIGITS_WITH_POINT =
  /^(\d*|[1-9]\d{0,2}([, '])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
const DIGITS_WITH_COMMA = /^(\d*|[1-9]\d{0,2}([. '])\d{3}(?:\2\d{3})*)(?:,(\d+))?(?:e([-+]?\d+))?$/i;

/** A leading zero, a sixteenth digit or a plus before a long whole number marks a code, not a quantity. */
const PLAIN_NUMBER = /^(?![+-]?0\d|-?\d{16,}$|\+\d{7,}$)[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** A unit of one letter needs a space before it, since `3m` and `5L` are as often codes. */
const MEASURE =
  /(?<=\d) ?(°[CF]?|[kmµc][gml]|kgs|m[²³23]|km\/h|m\/s|mph|k?Wh|kW|[KMGT]B|lbs?|oz|ft|sq ?ft|mi|ms|secs?|mins?|hrs?|yrs?|(?:minute|hour|day|week|month|year)s?|(?<= )(?:[ghlmstW]|in))$/i;
/** As in `$2.1K`. With no currency before it, a letter needs a decimal point not to be taken for part of a code. */
const MAGNITUDE = /(?<=\p{Sc} ?[\d.,]{1,20}|\d\.\d\d?)(k|K|M|B|bn)$/u;
const EXPONENTS: Record<string, number> = { k: 3, K: 3, M: 6, B: 9, bn: 9 };
const SIGN_OF_CURRENCY: Record<string, string> = { USD: "$", US$: "$", EUR: "€", GBP: "£", JPY: "¥", INR: "₹" };

/** A number as programs write it, or else NaN. */
export const parsePlainNumber = (text: string): number => (PLAIN_NUMBER.test(text) ? Number(text) : Number.NaN);

/** Whether tidy digits would change as a number: 00123, a telephone number with its +, or a long id. */
export const isDigitCode = (text: string): boolean =>
  /^(0\d+|\+\d{7,})$/.test(text) || (/^-?\d{16,}$/.test(text) && !Number.isSafeInteger(Number(text)));

/** 1 or 0 for tidy text that is true or false, in any letter case, and NaN for any other. */
export const parseBoolean = (text: string): number =>
  /^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : Number.NaN;

function valueOfDigits(digits: string, pattern: RegExp, shift: number): number {
  const match = pattern.exec(digits);
  if (!match || !(match[1] || match[3])) return Number.NaN;
  const [whole, , fraction = "", exponent = 0] = match.slice(1);
  return Number(`${whole.replace(/\D/g, "")}.${fraction}e${+exponent + shift}`);
}

/** Most amounts and percentages hold nothing that {@link respell} would change, and are spared its patterns. */
const USUAL_SPELLING = /^-?[$€£]?\d[\d.,]* ?[%€]?$/;

/** Brings wide forms, typographic signs, an accountant's layout and Fortran's exponent to their usual spellings. */
const respell = (text: string): string =>
  text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[−–]/g, "-")
    .replace(/\p{Zs}/gu, " ")
    .replace(/(?<=\p{Sc}) {2,}|(?<! ) {2,}(?=\p{Sc})/gu, " ")
    .replace(ACCOUNTING_NEGATIVE, "($1")
    .replace(ACCOUNTING_ZERO, (_, before, after) => `${before ?? after}0`)
    .replace(/’/g, "'")
    .replace(/(\.\d+)d(?=[-+]\d)/i, "$1e");

/** Reads tidy text such as `1 234,5`, `($12.50)`, `45%`, `−3`, `7-`, `１２`, `1.5D+02` or `inf`. */
export function parseTyped(text: string): TypedNumber | undefined {
  if (text.length > LONGEST_TYPED_NUMBER || !/[\d０-９∞\p{Sc}]|^.?inf/iu.test(text)) return undefined;
  const ascii = USUAL_SPELLING.test(text) ? text : respell(text);
  const bracketed = ascii.startsWith("(") && ascii.endsWith(")");
  const parts = AFFIXES.exec(bracketed ? ascii.slice(1, -1) : ascii);
  if (!parts) return undefined;
  const [, before, prefix, inside, digits, suffix, after] = parts;
  const sign = `${bracketed ? "-" : ""}${before}${inside}${after}`;
  if (sign.length > 1 || (prefix && suffix)) return undefined;
  const valueUnder = (pattern: RegExp): number =>
    (sign === "-" ? -1 : 1) *
    (INFINITY.test(digits) ? Infinity : valueOfDigits(digits, pattern, suffix === "%" ? -2 : 0));
  const point = valueUnder(DIGITS_WITH_POINT);
  const comma = valueUnder(DIGITS_WITH_COMMA);
  return Number.isNaN(point) && Number.isNaN(comma)
    ? undefined
    : { point, comma, unit: SIGN_OF_CURRENCY[prefix + suffix] ?? prefix + suffix };
}

/** Like {@link parseTyped}, and also reads `12 kg`, `21°C`, `36 months` or `$2.1K`. */
export function parseQuantity(text: string): TypedNumber | undefined {
  if (text.length > LONGEST_TYPED_NUMBER) return undefined;
  const [ending, unit = ""] = MEASURE.exec(text) ?? [];
  if (!ending) return parseTyped(text.replace(MAGNITUDE, (letter) => `e${EXPONENTS[letter]}`));
  const typed = parseTyped(text.slice(0, -ending.length));
  // "1 day" and "2 Days" have one unit.
  return typed?.unit === "" ? { ...typed, unit: unit.toLowerCase().replace(/(?<=[a-z]{2})s$/, "") } : undefined;
}

/** Like {@link parseBoolean}, and also reads yes and no. */
export const parseAnswer = (text: string): number =>
  /^yes$/i.test(text) ? 1 : /^no$/i.test(text) ? 0 : parseBoolean(text);
