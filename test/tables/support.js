import { Random } from "../../src/math/random.js";
import { runSync } from "../../src/runtime/job.js";
import { readNewRows } from "../../src/tables/new-rows.js";
import { applyTransform } from "../../src/tables/prepare/apply.js";
import { prepare } from "../../src/tables/prepare/prepare.js";
import { Profiler } from "../../src/tables/profile/profile.js";
import { normal } from "../support/data.js";

export function prepared(data, options) {
  const result = runSync({}, (job) => prepare(job, data, options));
  return { ...result, warnings: result.warnings.map(String) };
}

export const profiles = (data, labels, options, strength) =>
  runSync({}, function* (job) {
    return yield* new Profiler(job, yield* prepare(job, data, options)).profile(labels, strength);
  });

export function rowsOf(source) {
  const values = new Float64Array(source.rows * source.columns);
  source.copyTo(values);
  return Array.from({ length: source.rows }, (_, row) => [
    ...values.subarray(row * source.columns, (row + 1) * source.columns),
  ]);
}

export const applied = (data, transform) =>
  rowsOf(
    runSync({}, function* (job) {
      return (yield* applyTransform(job, yield* readNewRows(job, data, transform), transform)).points;
    }),
  );

/** `count` rows from `make(row, normal draw, uniform draw)`. */
export function table(count, make) {
  const random = new Random(7);
  return Array.from({ length: count }, (_, row) =>
    make(
      row,
      () => normal(random),
      () => random.uniform(),
    ),
  );
}

export const usedNames = ({ preparation }) => preparation.filter(({ used }) => used).map(({ column }) => column);

/** Two groups, by the parity of the row, with a column of each kind. */
export const customers = (count) =>
  table(count, (row, noise, uniform) => ({
    id: row + 1,
    income: Math.round((row % 2 ? 90_000 : 40_000) + 4000 * noise()),
    spending: row % 23 === 5 ? null : (row % 2 ? 20 : 60) + 8 * noise(),
    balance: Math.exp(5 + 1.5 * noise()),
    region: uniform() < 0.8 ? ["north", "south"][row % 2] : "east",
    member: uniform() < 0.5,
    joined: new Date(Date.UTC(2020, 0, 1 + Math.floor(400 * uniform()) + 300 * (row % 2))),
    note: `${["cheap discount coupon", "luxury yacht holiday"][row % 2]} for the family ${row}`,
  }));
