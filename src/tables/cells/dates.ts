// Dates and times of day as people write them. A date is milliseconds since 1970 in UTC, and a time is hours.

import { anyOf } from "./text.js";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export type DateOrder = "dayFirst" | "monthFirst";
/** A date under each order of day and month. It is NaN under one that does not fit. */
export type TypedDate = Record<DateOrder, number>;

const CLOCK = String.raw`(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]))(?: ?([ap])\.?m\.?)?`;
const ZONE = String.raw` ?(?:Z|UTC|GMT)? ?(?:([+-])(\d\d):?(\d\d)?)?(?: \(.*\))?`;
const DATE = new RegExp(
  String.raw`^(\d{1,4}|\p{L}{3,10})(?:\. |[-/. ])(\d\d?|\p{L}{3,10})[.,]?[-/. ](\d{1,4})(?:(?:[T ,]+| at )${CLOCK}${ZONE})?$`,
  "iu",
);
const TIME = new RegExp(`^${CLOCK}Z?$`, "i");
const LONGEST_DATE = 100;
/** How each month begins in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  "j[aä]n|ene|gen",
  "f[eé][bv]",
  "m[aä]r|mr[zt]|maart",
  "a[pbv]r",
  "ma[yig]|mei",
  "jui?n|giu",
  "jui?l|lug",
  "aug|ao[uû]|ago",
  "se[pt]",
  "o[cktu]t",
  "nov",
  "d[eé][cz]|dic",
].map((start) => new RegExp(`^(${start})`, "i"));

/** Brings rarer spellings to three parts: no weekday, no ordinal's ending, and the first day of a bare month. */
const simplify = (text: string): string =>
  text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b| (of|de)(?= )|日/gi, "")
    .replace(/[年月]/g, "-")
    .replace(/^\d{4}-\d\d$/, "$&-01")
    .replace(/^(\p{L}{3,10}|\d\d(?=\/))[-/ ](\d{4})$/u, "$2-$1-01");

function hoursOf([hours = "0", minutes = "0", seconds = "0", half]: string[]): number {
  if (+hours > (half ? 12 : 24) || +minutes > 59) return Number.NaN;
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  return hour + +minutes / 60 + +seconds.replace(",", ".") / 3600;
}

/** NaN for a day that the month does not have. */
export function midnightOf(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  return year >= 1000 && day <= 31 && new Date(time).getUTCMonth() === month - 1 ? time : Number.NaN;
}

const monthOf = (text: string): number => +text || 1 + MONTHS.findIndex((start) => start.test(text));

const matchDate = (text: string): RegExpExecArray | null =>
  text.length > LONGEST_DATE ? null : (DATE.exec(text) ?? DATE.exec(simplify(text)));

/** Reads `2024-01-31` with any time and zone, `31/01/2024`, `31-Jan-24` and the like. With no zone it is in UTC. */
export function parseDate(text: string): TypedDate | undefined {
  const match = matchDate(text);
  if (!match) return undefined;
  const [, first, second, third, , , , , sign, zoneHours = 0, zoneMinutes = 0] = match;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHours + +zoneMinutes / 60);
  const clock = Math.round((hoursOf(match.slice(4, 8)) - zone) * HOUR);
  const isNamed = Number.isNaN(+first + +second);
  // 1.2.10 is a version, and 24-01-31 may begin with its year. POSIX divides the centuries at 69.
  const isShortYear = third.length === 2 && (isNamed || /^\d+\/|^\d\d\.\d\d\./.test(text));
  const year = +third + (isShortYear ? (+third < 69 ? 2000 : 1900) : 0);
  const read = (day: string, month: string): number =>
    clock +
    (/^\d{4}/.test(first) ? midnightOf(+first, monthOf(second), +third) : midnightOf(year, monthOf(month), +day));
  const [dayFirst, monthFirst] = [read(first, second), read(second, first)];
  if (Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) return undefined;
  const only = Number.isNaN(dayFirst) ? monthFirst : dayFirst;
  return isNamed ? { dayFirst: only, monthFirst: only } : { dayFirst, monthFirst };
}

/** Reads `23:12`, `23:12:05` or `11 pm`, or else gives NaN. */
export const parseTime = (text: string): number => {
  const match = TIME.exec(text);
  return match ? hoursOf(match.slice(1)) % 24 : Number.NaN;
};

/** The time of day that is written after a date, in its own zone, or else NaN. */
export function parseTimeInDate(text: string): number {
  const match = matchDate(text);
  return match ? hoursOf(match.slice(4, 8)) % 24 : Number.NaN;
}

/** ISO 8601, without the time if that is midnight. */
export const formatDate = (time: number): string =>
  (new Date(time).toJSON() ?? `${time}`).replace("T00:00:00.000Z", "");

/** Such as `23:12`, with the seconds if there are any. */
export const formatClock = (hours: number): string =>
  new Date(1000 * Math.round(3600 * hours)).toJSON().slice(11, 19).replace(/:00$/, "");

const DATE_SHAPE = /* @__PURE__ */ anyOf(
  /\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?/,
  /(\d{1,2}[ -]\p{L}{3,9}\.?[ -]\d{2,4}|\p{L}{3,9} \d{1,2}, \d{4})( .*)?/u,
  /\d+:\d\d.*/,
);

/** Whether text has the shape of a date or a time, even one that cannot be read. */
export const looksLikeDate = (text: string): boolean => DATE_SHAPE.test(text);
