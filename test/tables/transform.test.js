import fc from "fast-check";
import { expect, test } from "vitest";
import { readTransform } from "../../src/tables/prepare/check-transform.js";
import { applied, customers, prepared, profiles, rowsOf, table } from "./support.js";

const records = customers(200).map((record, row) => ({ ...record, pair: row % 9 ? [row % 7, row % 11] : null }));
const everything = { columns: ["income", "spending", "balance", "region", "member", "joined", "note", "pair"] };
const saved = (result) => readTransform(JSON.parse(JSON.stringify(result.transform)));

test.each([
  ["a table", records, {}],
  ["every kind of column", records, everything],
  ["a matrix", table(50, (_, noise) => [noise(), noise()]), {}],
  ["a scaled matrix", table(50, (_, noise) => [noise(), 1e4 * noise(), 3]), {}],
  ["dates as numbers and text", table(50, (row) => ({ date: 45_000 + 3 * row, b: `${1 + (row % 28)}/3/2020` })), {}],
])("a saved transform gives the fitted points again, together or one by one: %s", (_, data, options) => {
  const result = prepared(data, options);
  const expected = rowsOf(result.points);
  expect(applied(data, saved(result))).toEqual(expected);
  expect(data.map((row) => applied([row], saved(result))[0])).toEqual(expected);
});

test("new rows are read by name, as text too, and a matrix by place", () => {
  const { transform, points } = prepared(customers(200));
  const { income, spending, balance } = records[0];
  const expected = rowsOf(points).slice(0, 1);
  expect(applied([{ balance: `${balance}`, other: 1, spending, income }], transform)).toEqual(expected);
  expect(applied([[income, spending, balance]], transform)).toEqual(expected);
  expect(() => applied([[1, 2]], transform)).toThrow('the 3 columns "income", "spending", "balance"; received 2');
  expect(() => applied([{ income, balance }], transform)).toThrow('no column "spending"');
  expect(() => applied([{ income: "lots", spending, balance }], transform)).toThrow(/"income".*row 0 holds "lots"/);
  expect(() => applied([{ income: new Date(), spending, balance }], transform)).toThrow(/"income".*holds dates/);
  expect(() =>
    applied(
      [[1, 2, 3]],
      prepared([
        [1, 2],
        [3, 4],
      ]).transform,
    ),
  ).toThrow("2 columns, as in the fit; received 3");
});

test("one row or record that is not in a list is refused with the remedy", () => {
  const vectors = table(30, (_, noise) => Array.from({ length: 20 }, noise));
  const embedded = vectors.map((embedding) => ({ embedding }));
  for (const data of [vectors, embedded, records]) {
    expect(() => applied(vectors[0], prepared(data).transform)).toThrow(/received 1\. A single row goes in as \[row\]/);
  }
  const { transform } = prepared(embedded);
  expect(() => applied(embedded[0], transform)).toThrow("A single record goes in as [record]");
  expect(() => applied([[1, 2]], transform)).toThrow(/the 20 values of "embedding"; received 2$/);
});

test("an unseen category is as far from one as from another, and a null record is gaps", () => {
  expect(applied([{ region: "west" }], prepared(records, { columns: ["region"] }).transform)).toEqual([[0, 0, 0]]);
  const { transform } = prepared(table(30, (_, noise) => ({ at: { x: noise(), y: noise() } })));
  expect(applied([{ at: null }], transform)).toEqual([transform.donors[0]]);
});

test.each([
  [(model) => delete model.donors, "transform.donors must be"],
  [(model) => model.donors.push([1]), "transform.donors must have"],
  [(model) => delete model.classes, "transform.donors must have"],
  [(model) => model.classes[0].means.pop(), "transform.classes[0] must have"],
  [(model) => model.classes[0].deviations.fill(0), "transform.classes[0].deviations must be"],
  [(model) => Object.assign(model.readings[0], { mark: ";" }), "transform.readings[0].mark must"],
  [(model) => Object.assign(model, { extra: 1 }), 'unknown field, "extra"'],
  [(model) => Object.assign(model.features[0], { spread: 0 }), "features[0].spread must be a finite number above 0"],
  [(model) => Object.assign(model.features[0], { centre: null }), "features[0].centre must be"],
  [(model) => Object.assign(model.features[0], { place: 1 }), "features[0].place must be"],
  [(model) => Object.assign(model.features[0], { column: "pay" }), "features[0].column must be"],
  [(model) => Object.assign(model.features[1], { type: "constructor" }), "features[1].type must be"],
  [(model) => model.features[6].words.pop(), "features[6].vectors must have"],
])("a damaged transform is refused, case %#", (damage, message) => {
  const model = saved(prepared(records, everything));
  damage(model);
  expect(() => readTransform(model)).toThrow(message);
});

test("any records give finite points that a saved transform repeats, or a clear error", () => {
  const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 9 }));
  const text = fc.constantFrom("", "NA", "1.50", "007", "yes", "no", "2020-01-02", "[1,2]", "red fox", "red hen", "$5");
  const cells = [number, text, fc.boolean(), fc.date(), fc.bigInt(), fc.array(number, { minLength: 2, maxLength: 2 })];
  const column = fc
    .subarray([...cells, fc.constant(null)], { minLength: 1, maxLength: 2 })
    .map((some) => fc.oneof(...some));
  const tables = fc
    .tuple(column, column, column)
    .chain(([a, b, c]) => fc.array(fc.record({ a, b, c }), { minLength: 1, maxLength: 40, size: "max" }));
  const options = fc.constantFrom(
    {},
    { scale: true },
    { columns: ["a", "b"] },
    { treat: { a: "log", b: "date", c: "text" } },
  );
  let accepted = 0;
  const property = fc.property(tables, options, (data, chosen) => {
    let result;
    try {
      result = prepared(data, chosen);
    } catch (error) {
      expect(error.name).toBe("PartitaError");
      return;
    }
    accepted++;
    expect(result.values.every(Number.isFinite) && result.resolution.every(Number.isFinite)).toBe(true);
    expect(applied(data, saved(result))).toEqual(rowsOf(result.points));
    const described = profiles(
      data,
      data.map((_, row) => (row % 3) - 1),
      chosen,
    );
    expect(JSON.stringify(described)).not.toMatch(/:null/);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(accepted).toBeGreaterThan(750);
});
