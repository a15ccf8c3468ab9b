// Numbers and names, as a picture shows them.

/** Scripts from here on may take twice the room of a Latin letter. */
const FIRST_WIDE = 0x1100;
const ELLIPSIS = "…";

export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export function formatShare(share: number): string {
  const percent = 100 * Math.max(share, 0);
  return percent > 0 && percent < 0.05 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

const withMinus = (text: string): string => text.replace(/^-/, "−");

export const formatExponent = (value: number, decimals: number): string =>
  withMinus(value.toExponential(Math.min(decimals, 16)).replace("e+", "e"));

export function formatFixed(value: number, decimals: number): string {
  const [whole, fraction] = value.toFixed(decimals).split(".");
  return withMinus(whole.replace(/\B(?=(\d{3})+$)/g, ",")) + (fraction ? `.${fraction}` : "");
}

/** A measurement, to six digits. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e9 || size < 1e-4)) return formatExponent(value, 5).replace(/\.?0+e/, "e");
  const decimals = size === 0 ? 0 : Math.max(0, 5 - Math.floor(Math.log10(size)));
  return decimals === 0 ? formatFixed(value, 0) : formatFixed(value, decimals).replace(/\.?0+$/, "");
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds >= 999.5) return `${(milliseconds / 1000).toFixed(milliseconds < 9995 ? 2 : 1)} s`;
  return `${milliseconds.toFixed(milliseconds < 9.95 ? 1 : 0)} ms`;
}

const roomFor = (character: string): number =>
  (character.codePointAt(0) as number) < FIRST_WIDE || /[\u2000-\u22ff]/.test(character) ? 1 : 2;

/** The most room that a text takes, in Latin letters. */
export const widthOf = (text: string): number => [...text].reduce((sum, character) => sum + roomFor(character), 0);

/** Cuts a text to the room of `width` Latin letters. */
export function shorten(text: string, width: number): string {
  let kept = "";
  let used = 0;
  for (const character of text) {
    used += roomFor(character);
    if (used > width) return width < 1 ? "" : kept + ELLIPSIS;
    if (used < width) kept += character;
  }
  return text;
}

/** A whole percentage, which is 0% or 100% only if it is exactly that. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share >= 0.995 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

/** The width of a digit in the charts' type, in pixels. Letters average about the same. */
export const LETTER = 7;
