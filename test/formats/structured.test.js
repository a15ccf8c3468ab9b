import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readRows, readTable, selectPoints } from "../../src/formats/index.js";
import { expectFailure } from "../support/errors.js";
import { npy, pointsOf, utf16, workbook, workbookParts, zipParts } from "./support.js";

const POINTS = [
  [1.5, -2],
  [3, 400],
];
const FLAT = POINTS.flat();

test.each([
  ["json", JSON.stringify(POINTS)],
  ["json", JSON.stringify([["x", "y"], ...POINTS], null, 2)],
  ["json", '[{"name":"a","x":1.5,"y":-2},{"y":4e2,"x":"3","name":null}]'],
  ["json", '// points\n{"about": {"n": [2]}, "points": [[1.5, -2], /* last */ [3, 400],]}'],
  ["json", utf16(JSON.stringify(POINTS))],
  ["jsonl", "[1.5,-2]\r\n\r\n[3,400]\r\n"],
  ["jsonl", '{"id":7,"vector":[1.5,-2]}\n{"id":9,"vector":[3,400]}'],
  ["jsonl", gzipSync('{"at":{"x":1.5,"y":-2}}\n{"at":{"x":3,"y":400}}\n')],
  ["npy", npy(Float64Array.from(FLAT), "2, 2")],
  ["npy", gzipSync(npy(Float32Array.from(FLAT), "2, 2", { type: "<f4" }))],
  ["npy", npy(Uint16Array.of(0x3e00, 0xc000, 0x4200, 0x5e40), "2, 2", { type: "<f2" })],
  ["npy", npy(Float64Array.of(1.5, 3, -2, 400), "2, 2", { fortran: true })],
  ["npy", npy(Buffer.from(Float64Array.from(FLAT).buffer).swap64(), "2, 2", { type: ">f8" })],
  ["xlsx", workbook({ Data: [["x", "y"], ...POINTS] })],
  ["xlsx", gzipSync(workbook({ Data: POINTS }))],
  [
    "xlsx",
    workbook({ Notes: [["Read me"]], Data: [["Title"], [], [null, "x", "y"], [null, "1,5", -2], [null, 3, "400"]] }),
  ],
])("%s is recognised from its content: %#", (format, content) => {
  expect(readTable(content).format).toBe(format);
  expect(pointsOf(content)).toEqual(POINTS);
});

test("a flat list is one column", () => {
  expect(pointsOf("[1, 2, 3]")).toEqual([[1], [2], [3]]);
  expect(pointsOf("[1, 2, 3]", { inputFormat: "jsonl" })).toEqual([[1, 2, 3]]);
  expect(pointsOf(npy(BigInt64Array.of(-5n, 6n), "2", { type: "<i8" }))).toEqual([[-5], [6]]);
});

test("a header in brackets is no JSON", () => {
  expect(pointsOf("[mm],[kg]\n1,2\n")).toEqual([[1, 2]]);
});

test("JSON keeps long ids, escapes and late members", () => {
  const table = readTable('[{"id":12345678901234567891,"x":1},{"x":2,"__proto__":"\\u00e9\\"\\\\"}]');
  expect(table.columns.map(({ name }) => name)).toEqual(["id", "x", "__proto__"]);
  expect(readRows(table)).toEqual([
    ["12345678901234567891", "1", ""],
    ["", "2", 'é"\\'],
  ]);
});

test("a nested array is chosen by its name", () => {
  const table = readTable('{"score":5,"v":[1,2]}\n{"score":6,"v":[3,4]}');
  expect(selectPoints(table, { columns: ["v"] }).columns).toEqual(["v.0", "v.1"]);
});

test("JSON and arrays longer than a piece of the file are read whole", () => {
  const rows = Array.from({ length: 17_000 }, (_, row) => [row / 7, -row - 1]);
  expect(
    pointsOf(
      JSON.stringify(
        rows.map(([x, y]) => ({ x, y })),
        null,
        1,
      ),
    ),
  ).toEqual(rows);
  expect(pointsOf(npy(Float64Array.from(rows.flat()), "17000, 2"))).toEqual(rows);
});

describe("workbooks", () => {
  const book = workbook({ First: POINTS, Second: [[5], [6]] });

  test("a sheet is chosen by name or number, and the others are named", async () => {
    expect(readTable(book)).toMatchObject({
      sheet: "First",
      sheets: ["First", "Second"],
      warnings: [expect.stringMatching(/`sheet`.*Second/)],
    });
    for (const sheet of ["second", 2, "2"]) expect(pointsOf(book, { sheet })).toEqual([[5], [6]]);
    await expectFailure(() => readTable(book, { sheet: "Third" }), "INVALID_OPTION", /"First", "Second"/);
    await expectFailure(() => readTable("1,2", { sheet: 1 }), "INVALID_OPTION", /xlsx/);
  });

  test("dates are told from numbers by their format, and formulas give their results", () => {
    const row = [
      's="1"><v>45293</v></c>',
      's="2"><v>3</v></c>',
      's="3"><v>45293.5</v></c>',
      "><f>1+1</f><v>2</v></c>",
      't="b"><v>1</v></c>',
      't="inlineStr"><is><r><t>a&amp;</t></r><r><t>b_x000D_</t></r><rPh><t>no</t></rPh></is></c>',
    ].map((xml) => ({ xml }));
    const table = readTable(workbook({ Data: [[..."abcdef"], row] }));
    expect(readRows(table)).toEqual([["2024-01-02", "3", "2024-01-02 12:00:00", "2", "TRUE", "a&b\r"]]);
    expect(table.columns.map(({ kind }) => kind)).toEqual(["date", "number", "date", "number", "text", "text"]);
  });

  test.each([46, 164])("a duration in format %i counts its hours past a day", (id) => {
    const parts = workbookParts({
      Data: [
        ["lap", "x"],
        [{ xml: 's="1"><v>1.14375</v></c>' }, 1],
      ],
    });
    const styles = parts["xl/styles.xml"].replace('"14"', `"${id}"`).replace("0.0&quot; days&quot;", "[hh]:mm");
    expect(readRows(readTable(zipParts({ ...parts, "xl/styles.xml": styles })))).toEqual([["27:27:00", "1"]]);
  });

  test("an archive that claims a vast size is refused unopened", async () => {
    const bytes = Buffer.from(book);
    bytes.writeUInt32LE(2 ** 31, bytes.indexOf("PK\x01\x02") + 24);
    await expectFailure(() => readTable(bytes), "TOO_LARGE", /limit of 500 MiB/);
  });
});

const withSheet = (change) => {
  const parts = workbookParts({ Data: POINTS });
  return zipParts({ ...parts, "xl/worksheets/0.xml": change(parts["xl/worksheets/0.xml"]) });
};

test.each([
  ["[[1,2],\n[3,4]", /line 2: the JSON is cut short/],
  ["[[1,2],\n[3 4]]", /line 2: the JSON needs ","/],
  ["[[1,2],[3,x]]", /needs a number or a string/],
  ["[[1,2],[3,4],\n[5]]", /line 2, row 3, column 2 is missing/],
  ['{"x":1,"y":2}\n{"x":3}', /line 2, row 2, column 2 \("y"\) is empty/],
  ['{"x":1,"x":2}\n{"x":3}', /two values named "x"/],
  ['[{"x":1},[2]]', /a row like the first/],
  ['{"x":[1,2,3],"y":[4,5]}', /one object.*array of rows/],
  [npy(Float64Array.of(1, 2, 3), "2, 2"), /2×2 values is cut short/],
  [npy(Float64Array.of(1, 2, Number.NaN, 4), "2, 2"), /row 2, column 1 has no value/],
  [npy(Float64Array.of(1), "1, 1, 1"), /one or two axes/],
  [npy(Float64Array.of(1), "1", { type: "|O" }), /real numbers/],
  [
    workbook({
      Data: [
        ["x", "y"],
        [1, 2],
        [3, { xml: 't="e"><v>#N/A</v></c>' }],
      ],
    }),
    /row 3, column 2 \("y"\) has no value/,
  ],
  [workbook({ Data: POINTS }).subarray(0, 300), /zip archive is damaged/],
  [withSheet((xml) => xml.slice(0, xml.lastIndexOf("<row"))), /XML is cut short/],
  [zipParts({ "a.csv": "1,2" }), /not an xlsx workbook/],
])("bad input is refused: %#", (content, message) => expectFailure(() => pointsOf(content), "INVALID_INPUT", message));
