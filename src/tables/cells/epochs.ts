// Dates that are written as numbers.

import { DAY, midnightOf } from "./dates.js";

/** How each way of counting gives a date. `compact` is 20240211. */
export const EPOCHS = {
  milliseconds: (value: number): number => Math.round(value),
  seconds: (value: number): number => Math.round(value * 1000),
  microseconds: (value: number): number => Math.round(value * 1e-3),
  nanoseconds: (value: number): number => Math.round(value * 1e-6),
  excel: (value: number): number => Math.round(value * DAY - 25_569 * DAY),
  compact: (value: number): number =>
    value % 1 ? Number.NaN : midnightOf(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100),
};
export type Epoch = keyof typeof EPOCHS;

/** The numbers that give likely dates: from 1973 (Excel's from 1927, compact ones from 1900) to 2099. None overlap. */
const LIKELY: Record<Epoch, [least: number, greatest: number]> = {
  excel: [9944, 73_022],
  compact: [19_000_101, 20_991_231],
  seconds: [1e8, 4.1e9],
  milliseconds: [1e11, 4.1e12],
  microseconds: [1e14, 4.1e15],
  nanoseconds: [1e17, 4.1e18],
};

/** The way of counting in which all the numbers from `least` to `greatest` are likely dates. */
export const findEpoch = (least: number, greatest: number): Epoch | undefined =>
  (Object.keys(LIKELY) as Epoch[]).find((epoch) => least >= LIKELY[epoch][0] && greatest <= LIKELY[epoch][1]);

export const nameEpoch = (epoch: Epoch): string =>
  epoch === "excel" ? "Excel's days" : epoch === "compact" ? "year, month and day" : `${epoch} since 1970`;
