// However people write a table, the command on the file, the library on its records and a reloaded model agree with
// each other, and with the library on the bare values.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { readTable } from "../../src/formats/index.js";
import { discoverSync, parseModel, predict, serializeModel } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { folderWith, partita } from "../support/cli.js";
import { normal } from "../support/data.js";

const DAY = 86_400_000;

const inLocale = (value, locale, useGrouping) =>
  Math.abs(value).toLocaleString(locale, { minimumFractionDigits: 2, useGrouping });
const signed = (value, text) => (value < 0 ? `-${text}` : text);
const inDates = (date, locale, options) => date.toLocaleDateString(locale, { timeZone: "UTC", ...options });
const hundredths = (value) => Math.round(100 * value) / 100;

/** For each kind of column: its value for a draw near 0, 1 or 2, and its spellings in a locale. */
const KINDS = {
  score: {
    value: (draw) => hundredths(40 * draw - 20),
    spellings: [(value, locale) => signed(value, inLocale(value, locale, false))],
  },
  balance: {
    value: (draw) => hundredths(900_000 * draw - 2500),
    spellings: [
      (value, locale) => signed(value, inLocale(value, locale, true)),
      (value, locale) => signed(value, `$${inLocale(value, locale, true)}`),
      (value, locale) => signed(value, `${inLocale(value, locale, true)} €`),
      (value, locale) => signed(value, `${inLocale(value, locale, false)} EUR`),
      (value, locale) => (value < 0 ? `(£${inLocale(value, locale, true)})` : `£${inLocale(value, locale, true)}`),
    ],
  },
  mass: {
    value: (draw) => hundredths(30 * draw + 40),
    spellings: ["kg", " kg", " lbs"].map((unit) => (value, locale) => inLocale(value, locale, false) + unit),
  },
  rate: {
    value: (draw) => Math.round(3000 * draw + 2000) / 10_000,
    spellings: ["%", " %"].map((sign) => (value, locale) => signed(value, inLocale(100 * value, locale, false)) + sign),
  },
  order_date: {
    value: (draw) => new Date(Date.UTC(2021, 0, 1) + DAY * Math.round(400 * draw)),
    spellings: [
      (date) => date.toISOString().slice(0, 10),
      (date) => date.toISOString(),
      (date) => date.toISOString().slice(0, 10).replaceAll("-", ""),
      (date) => `${date / 1000}`,
      (date) => `${date / DAY + 25_569}`,
      (date, locale) => inDates(date, locale),
      (date) => inDates(date, "en-GB"),
      (date) => inDates(date, "en-US", { dateStyle: "long" }),
      (date) => inDates(date, "en-GB", { dateStyle: "medium" }).replaceAll(" ", "-"),
    ],
  },
};

const tables = fc.record({
  seed: fc.nat(),
  rows: fc.integer({ min: 90, max: 200 }),
  locale: fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN"),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  newline: fc.constantFrom("\n", "\r\n"),
  quotes: fc.boolean(),
  missing: fc.constantFrom("", "NA", "n/a", "null", "-", "?", "#N/A"),
  missingShare: fc.constantFrom(0, 0.02, 0.12),
  columns: fc.uniqueArray(fc.tuple(fc.constantFrom(...Object.keys(KINDS)), fc.nat()), {
    minLength: 2,
    selector: ([name]) => name,
  }),
});

/** Three groups, as bare values and as the cells that a person would write. */
function generate({ seed, rows, locale, missing, missingShare, columns }) {
  const random = new Random(seed);
  const values = Array.from({ length: rows }, (_, row) => ({
    name: `row${row}`,
    ...Object.fromEntries(
      columns.map(([name]) => [
        name,
        random.uniform() < missingShare ? null : KINDS[name].value((row % 3) + 0.08 * normal(random)),
      ]),
    ),
  }));
  const spell = (record, [name, choice]) => {
    const { spellings } = KINDS[name];
    return [name, record[name] === null ? missing : spellings[choice % spellings.length](record[name], locale)];
  };
  const records = values.map((record) => ({
    ...record,
    ...Object.fromEntries(columns.map((column) => spell(record, column))),
  }));
  return { values, records };
}

const write = (records, { delimiter, newline, quotes }) => Papa.unparse(records, { delimiter, newline, quotes });

test("the library reads records and a Table as their bare values", () => {
  const property = fc.property(tables, (table) => {
    const { values, records } = generate(table);
    const expected = discoverSync(values);
    expect(expected.k).toBeGreaterThan(1);
    for (const data of [records, readTable(write(records, table))]) {
      const found = discoverSync(data);
      expect([found.labels, found.strength]).toEqual([expected.labels, expected.strength]);
      const model = parseModel(serializeModel(found));
      expect(predict(model, records)).toEqual(expected.labels);
      expect(predict(model, values)).toEqual(expected.labels);
      // One row alone shows little of how its column is written.
      expect(records.slice(0, 9).map((record) => predict(model, [record])[0])).toEqual([
        ...expected.labels.slice(0, 9),
      ]);
    }
  });
  fc.assert(property, { seed: 21, numRuns: 120 });
}, 360_000);

test("the command on the file, the library on its records and the saved model give the same labels", () => {
  const property = fc.property(tables, (table) => {
    const { records } = generate(table);
    const cwd = folderWith({ "in.csv": write(records, table) });
    const { labels } = discoverSync(records);
    const lines = `${labels.join("\n")}\n`;
    expect(partita("discover in.csv --format labels --save-model m.json", { cwd }).stdout).toBe(lines);
    expect(partita("predict m.json in.csv --format labels", { cwd }).stdout).toBe(lines);
    expect(predict(parseModel(readFileSync(join(cwd, "m.json"), "utf8")), records)).toEqual(labels);
  });
  fc.assert(property, { seed: 22, numRuns: 20, endOnFailure: true });
});
