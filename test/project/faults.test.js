// `discover`, `hdbscan` and `dbscan` on data at the edge of what they accept, and on calls that are cut short.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dbscanSync, discoverSync, hdbscanSync, parseModel, predict, serializeModel } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { getEngine } from "../../src/runtime/engine.js";
import { blobs, matrix, normal } from "../support/data.js";
import { expectFailure } from "../support/errors.js";

const METRICS = ["euclidean", "manhattan", "cosine", "geographic"];
const METHODS = {
  discover: discoverSync,
  hdbscan: hdbscanSync,
  dbscan: (data, options, unit = 1) => dbscanSync(data, { epsilon: unit, ...options }),
};
/** Shrinking a failure of `discover` would take minutes. */
const RUNS = { seed: 1, numRuns: 150, endOnFailure: true };

const random = new Random(1);
/** Three tight groups. Row i is in group i % 3. */
const GROUPS = matrix(60, 2, (row, column) => 5 + 30 * (column ? 2 - (row % 3) : row % 3) + normal(random) / 9);
const IN_GROUPS = GROUPS.map((_, row) => row % 3);
const scaled = (factor) => GROUPS.map((row) => row.map((value) => factor * value));

function expectNumbered(labels, k, rows) {
  expect(labels).toHaveLength(rows);
  expect([...new Set(labels)].filter((label) => label !== -1)).toEqual([...new Array(k).keys()]);
}

/** What holds for every result of the three. */
function expectCoherent({ k, labels, sizes, strength = [], levels = [], clusters }, rows) {
  expectNumbered(labels, k, rows);
  for (const level of levels) expectNumbered(level.labels, level.k, rows);
  const counts = new Array(k).fill(0);
  for (const label of labels) if (label >= 0) counts[label]++;
  expect(sizes).toEqual(counts);
  expect([...strength].filter((value) => !(value >= 0 && value <= 1))).toEqual([]);
  if (!clusters) return;
  expect(clusters.map(({ size }) => size)).toEqual(sizes);
  const figures = clusters.flatMap(({ traits }) => traits.flatMap((trait) => Object.values(trait).flat()));
  expect(figures).not.toContain(NaN);
}

function expectPredicted(result, data) {
  expect(predict(parseModel(serializeModel(result)), data)).toEqual(result.labels);
}

/** The result, or nothing if the input was refused as such. */
function unlessRefused(call) {
  try {
    return call();
  } catch (error) {
    if (error.code !== "INVALID_INPUT") throw error;
  }
}

describe.each(Object.entries(METHODS))("%s", (name, run) => {
  test.each(METRICS)("takes one row, and rows that are all equal, under %s", (metric) => {
    for (const rows of [1, 2, 7, 3000]) {
      const result = run(new Array(rows).fill([0.1, 4]), { metric });
      expectCoherent(result, rows);
      expect(result.k).toBe({ discover: 1, hdbscan: 0, dbscan: +(rows >= 5) }[name]);
    }
  });

  test.each([1e-130, 1e-42, 1e-30, 1e30, 1e42, 1e130])("finds the same groups at a scale of %d", (factor) => {
    expect([...run(scaled(factor), {}, factor).labels]).toEqual(IN_GROUPS);
    expect([...run(scaled(factor), { metric: "cosine" }, 1e-3).labels]).toEqual(IN_GROUPS);
  });

  test.each([1e-320, 1e-200, 1e200, 1e306])("is right at a scale of %d, or says to rescale", (factor) => {
    const result = unlessRefused(() => run(scaled(factor), {}, factor));
    if (result) expect([...result.labels]).toEqual(IN_GROUPS);
    else return expectFailure(() => run(scaled(factor), {}, factor), "INVALID_INPUT", /range/);
  });

  test.each([
    ["far from the origin", GROUPS.map(([x, y]) => [x + 1e12, y - 1e12])],
    ["beside a huge constant column", GROUPS.map((row) => [...row, 1e30])],
    ["beside a far outlier", [...GROUPS, [1e15, -1e15]]],
    ["beside a very far outlier", [...GROUPS, [1e100, 0]]],
  ])("finds groups %s", (_, data) => {
    expect([...run(data).labels.slice(0, 60)]).toEqual(IN_GROUPS);
  });

  test.each([NaN, Infinity, -Infinity])("refuses %d in a matrix, by its place", (value) =>
    expectFailure(() => run([...GROUPS, [1, value]]), "INVALID_INPUT", /row 60, column 1 must be a finite number/),
  );

  test("gives a coherent result for any small matrix, or refuses it", () => {
    const awkward = fc.constantFrom(0, -0, 1, 1 + 2 ** -52, 5e-324, 1e-160, 1e-40, 1e40, -1e140);
    const cells = [fc.integer({ min: -3, max: 3 }), fc.double({ min: -80, max: 80, noNaN: true }), awkward];
    const matrices = fc
      .tuple(fc.constantFrom(1, 2, 2, 3, 20), fc.subarray(cells, { minLength: 1 }))
      .chain(([columns, kinds]) => {
        const row = fc.array(fc.oneof(...kinds), { minLength: columns, maxLength: columns });
        return fc.array(row, { minLength: 1, maxLength: 40, size: "max" });
      });
    const property = fc.property(matrices, fc.constantFrom(...METRICS), (data, metric) => {
      const result = unlessRefused(() => run(data, { metric }));
      fc.pre(result !== undefined);
      expectCoherent(result, data.length);
      if (name === "discover") expectPredicted(result, data);
    });
    fc.assert(property, RUNS);
  });

  describe.each([blobs(500, 2, 4), blobs(300, 40, 4)].map((data) => [data[0].length, data]))(
    "in %i columns",
    (_, data) => {
      /** A signal that fires when it has been looked at so many times. */
      function signalAfter(looks) {
        const controller = new AbortController();
        const seen = { looks: 0, signal: controller.signal };
        const get = () => {
          if (++seen.looks === looks) controller.abort("cut short");
          return seen.looks >= looks;
        };
        Object.defineProperty(seen.signal, "aborted", { get });
        return seen;
      }

      test.each(["signal", "stopSignal"])("%s may fire at any moment, and leaves nothing behind", (option) => {
        const never = signalAfter(Infinity);
        const expected = run(data, { [option]: never.signal });
        const free = () => getEngine().heap.free.length;
        expect(never.looks).toBeGreaterThan(1);
        const moments = new Set(
          Array.from({ length: 13 }, (_, step) => Math.ceil(1 + (step / 12) * (never.looks - 1))),
        );
        for (const moment of moments) {
          const call = () => run(data, { [option]: signalAfter(moment).signal });
          if (option === "signal") expect(call).toThrow("cut short");
          else {
            const result = call();
            expectCoherent(result, data.length);
            if (result.stoppedBy === "converged") expect(result).toEqual(expected);
            else expect(result.stoppedBy).toBe("stopSignal");
          }
          expect(free()).toBe(1);
        }
        expect(run(data)).toEqual(expected);
      });
    },
  );
});

test.each(METRICS)("discover's model under %s can be saved, and labels the rows as the fit did", (metric) => {
  const result = discoverSync(GROUPS, { metric });
  expect([...result.labels]).toEqual(IN_GROUPS);
  expectPredicted(result, GROUPS);
});

describe("discover on a table", () => {
  const tableOf = (rows, record) => Array.from({ length: rows }, (_, row) => record(row));
  const withGroups = (cell) => GROUPS.map(([x, y], row) => ({ x, y, extra: cell(row) }));

  test.each([
    ["one row", [{ a: 1, b: "x", c: new Date(0) }]],
    ["equal rows", tableOf(40, () => ({ a: 1, b: "x", c: true }))],
    ["gaps alone", tableOf(30, () => ({ a: null, b: NaN, c: "", d: undefined }))],
  ])("of %s finds one group, and says why", (_, records) => {
    const result = discoverSync(records);
    expectCoherent(result, records.length);
    expect(result).toMatchObject({ k: 1, structure: "none" });
    expect(result.warnings).toContain("no column varies, so all rows are alike");
    expectPredicted(result, records);
  });

  test.each([
    ["no fields", tableOf(30, () => ({}))],
    ["text in which no word recurs", tableOf(30, (row) => ({ note: `a${row}x b${row}y c${row}z` }))],
  ])("of %s says that there is nothing to group by", (_, records) =>
    expectFailure(() => discoverSync(records), "INVALID_INPUT", /column/),
  );

  test("of text alone groups it by its words", () => {
    const topics = ["late parcel courier lost", "refund invoice charged twice", "password login reset locked"];
    const records = tableOf(90, (row) => ({ note: `${topics[row % 3]} case${row} ${["today", "again"][row % 2]}` }));
    const result = discoverSync(records, { k: 3 });
    expect([...result.labels]).toEqual(records.map((_, row) => row % 3));
    expectPredicted(result, records);
  });

  test.each([
    ["gaps", () => null],
    ["NaN", () => NaN],
    ["huge values", (row) => 1e300 * (row % 3) + 1e297 * (row % 7)],
    ["values whose differences overflow", (row) => 1.7e308 * ((row % 3) - 1)],
    ["tiny values", (row) => 1e-310 * (row % 3) + 1e-313 * (row % 7)],
    ["invalid dates", () => new Date(NaN)],
  ])("finds its groups beside a column of %s, or refuses a cell by its place", (_, cell) => {
    const records = withGroups(cell);
    const result = unlessRefused(() => discoverSync(records));
    if (!result) return expectFailure(() => discoverSync(records), "INVALID_INPUT", /"extra"/);
    expectCoherent(result, 60);
    expect([...result.labels]).toEqual(IN_GROUPS);
    expectPredicted(result, records);
  });

  test("takes a million distinct categories for identifiers, and saves none of them", () => {
    const records = tableOf(1e6, (row) => ({ size: 100 * (row % 2) + (row % 7), code: `c${row.toString(36)}` }));
    const result = discoverSync(records, { timeLimit: 0 });
    expect(result.preparation[1]).toMatchObject({ column: "code", kind: "identifier", used: false });
    expect(result.labels).toHaveLength(1e6);
    expect(serializeModel(result).length).toBeLessThan(1e5);
  });

  test("gives a coherent result for any small table, or refuses it", () => {
    const kinds = [
      fc.integer({ min: 0, max: 5 }),
      fc.double(),
      fc.double({ min: -9, max: 9 }),
      fc.boolean(),
      fc.date(),
      fc.string(),
      fc.constantFrom("red", "green", "__proto__", "1", "2024-01-31", "two words here"),
      fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 2, maxLength: 2 }),
      fc.constantFrom(null, undefined, ""),
    ];
    const column = fc.subarray(kinds, { minLength: 1, maxLength: 2 }).map((chosen) => fc.oneof(...chosen));
    const tables = fc
      .dictionary(fc.constantFrom("a", "b", "id", "constructor"), column, { minKeys: 1 })
      .chain((fields) => fc.array(fc.record(fields), { minLength: 1, maxLength: 40, size: "max" }));
    const options = fc.record(
      { noise: fc.boolean(), k: fc.constant(2), minSize: fc.constant(4) },
      { requiredKeys: [] },
    );
    const property = fc.property(tables, options, (records, chosen) => {
      fc.pre(records.length >= (chosen.k ?? 1));
      const result = unlessRefused(() => discoverSync(records, chosen));
      fc.pre(result !== undefined);
      expectCoherent(result, records.length);
      expectPredicted(result, records);
    });
    fc.assert(property, RUNS);
  });
});
