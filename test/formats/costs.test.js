import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readCosts } from "../../src/formats/index.js";
import { expectFailure } from "../support/errors.js";
import { npy, rowsOf, utf16, workbook } from "./support.js";

const COSTS = [
  [1.5, Infinity],
  [-3, 1200],
];
const NAMES = { rowNames: ["a", "b"], columnNames: ["p", "q"] };

test.each([
  ["1.5,\n-3,1200\n", {}],
  ["1.5 -\n-3 1200\n", {}],
  ["1.5,inf,\n-3,1200,\n,,\n", {}],
  [utf16("Costs\r\n\r\n1,5;\r\n-3;1.200\r\n"), {}],
  ["# note\np,q\n1.5,\n-3,1200\n", { columnNames: ["p", "q"] }],
  ["a,1.5,\nb,-3,1200\n", { rowNames: ["a", "b"] }],
  [",p,q\na,1.5,\nb,-3,1200\n", NAMES],
  ["Costs,,\n,,\nwho,p,q\n,-,-\na,1.5,\n\nb,-3,1200\nTotal,-1.5,1200\n", NAMES],
  ["p,q,who,note\n1.5,,a,fine\n-3,1200,b,fine\n", NAMES],
  ["p q\na 1.5 -\nb -3 1200\n", NAMES],
  [",7,9\na,1.5,\nb,-3,1200\n", { ...NAMES, columnNames: ["7", "9"] }],
  [",0,1\n0,1.5,\n1,-3,1200\n", { rowNames: ["0", "1"], columnNames: ["0", "1"] }],
  ["[[1.5, null], [-3, 1200]]", {}],
  ['[{"who":"a","p":1.5},{"who":"b","p":-3,"q":1200}]', NAMES],
  [npy(Float64Array.from(COSTS.flat()), "2, 2"), {}],
  [workbook({ Costs: [[], [null, null, "p", "q"], [null, "a", 1.5], [null, "b", -3, 1200]] }), NAMES],
])("a cost matrix: %#", (content, names) => {
  const { costs, rowNames, columnNames, maximize } = readCosts(content);
  expect(rowsOf(costs)).toEqual(COSTS);
  expect({ rowNames, columnNames, maximize }).toEqual({ ...names, maximize: false });
});

test.each([
  [
    ",1\n2,3\n",
    [
      [Infinity, 1],
      [2, 3],
    ],
  ],
  [
    ",1,2\n3,4,5\n6,7,8\n",
    [
      [Infinity, 1, 2],
      [3, 4, 5],
      [6, 7, 8],
    ],
  ],
  [
    "1,\n2,\n",
    [
      [1, Infinity],
      [2, Infinity],
    ],
  ],
  [
    ",\n1,2\n",
    [
      [Infinity, Infinity],
      [1, 2],
    ],
  ],
  ["5\n6\n", [[5], [6]]],
  [
    "9,,\n2,3,4\n5,6,7\n",
    [
      [9, Infinity, Infinity],
      [2, 3, 4],
      [5, 6, 7],
    ],
  ],
])("the empty cells of %j are forbidden pairs, not names or litter", (content, rows) => {
  expect(rowsOf(readCosts(content).costs)).toEqual(rows);
});

test("what forbids a pair follows the direction", () => {
  expect(rowsOf(readCosts("1,\n-inf,4\n", { maximize: true }).costs)).toEqual([
    [1, -Infinity],
    [-Infinity, 4],
  ]);
});

test.each([
  "2\n0 1 1.5\n1 0 -3\n",
  "# a graph\r\n2 \r\n\r\n0\t1\t1,5\r\n1\t0\t-3",
  "2\n0,1,1.5\n1,0,-3\n",
  gzipSync(utf16("2\n0 1 1.5e0\n1 0 -3\n")),
])("a payoff graph: %#", (content) => {
  expect(readCosts(content)).toEqual({
    format: "graph",
    maximize: true,
    costs: { shape: [2, 2], rows: Int32Array.of(0, 1), columns: Int32Array.of(1, 0), values: Float64Array.of(1.5, -3) },
    warnings: [],
  });
});

test.each([
  ["1,2\n3,x4\n", /line 2, column 2 must be a number; received "x4"/],
  ["x1,2\n3,4\n", /line 1, column 1 must be a number/],
  ["1,NaN\n3,4\n", /line 1, column 2 has no value/],
  ["1,-inf\n3,4\n", /line 1, column 2 must be a finite number/],
  ["1,2,3\n4,5\n6,7,8\n", /line 2 has 2 cells, and the matrix 3/],
  ["2\n0 0 1\n0 2 1\n", /line 3, column 2 \(the item\) must be a whole number from 0 to 1/],
  ["2\n0 0 1\n1 1 1\n1 0\n", /line 4 must hold a bidder, an item and a payoff/],
  ["2\n0 0 1\n1 1 x\n", /line 3, column 3 \(the payoff\)/],
  ["2\n1 1 1\n0 0 1\n1 1 5\n", /line 4 repeats the edge from bidder 1 to item 1 of line 2/],
])("%j is refused", (content, message) => expectFailure(() => readCosts(content), "INVALID_INPUT", message));

test.each([
  ["worker,1,2\na,4,1\nb,2,7\n", ["a", "b"], ["1", "2"], /header: false/],
  ["id,p,q\n101,4,1\n107,2,7\n", ["101", "107"], ["p", "q"], /rows' names/],
])("numbers are the names in %j", (content, rowNames, columnNames, warning) => {
  expect(readCosts(content)).toMatchObject({
    costs: { data: Float64Array.of(4, 1, 2, 7) },
    rowNames,
    columnNames,
    warnings: [expect.stringMatching(warning)],
  });
});

test.each([
  [",101,102\n7,4,1\n9,2,7\n", [3, 3], /header: true/],
  ["0,1,2\n4,1,3\n2,7,1\n3,3,3\n", [4, 3], /header: true/],
  ["van,1,2,3\na,4,1,3\nb,2,7,1\nc,3,3,3\n", [4, 3], /header: true/],
  ["van,p,q\n1,4,1\n2,2,7\n", [2, 3], /column 1 was read as costs/],
  ["0 0 4\n0 1 1\n1 0 2\n1 1 7\n", [4, 3], /list of pairs/],
])("numbers that may be names in %j are costs, with a warning", (content, shape, warning) => {
  expect(readCosts(content)).toMatchObject({ costs: { shape }, warnings: [expect.stringMatching(warning)] });
});

test("a list of named pairs is no matrix", () =>
  expectFailure(() => readCosts("who,job,cost\na,p,4\na,q,1\nb,p,2\nb,q,7\n"), "INVALID_INPUT", /list of pairs/));

test("a first row that could be the size of the rest draws a warning", () => {
  expect(readCosts("2 2\n4 1\n2 7\n").warnings).toEqual([expect.stringContaining("add `skipRows: 1`")]);
  expect(readCosts("2 2\n4 1\n2 7\n", { skipRows: 1 })).toMatchObject({ costs: { shape: [2, 2] }, warnings: [] });
  expect(readCosts("3 2\n4 1\n2 7\n").warnings).toEqual([]);
});
