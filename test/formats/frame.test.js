import { expect, test } from "vitest";
import { frameOf } from "../../src/formats/frames/frame-of.js";
import { readTable } from "../../src/formats/index.js";
import { writeColumns } from "../../src/formats/writers/write.js";
import { expectFailure } from "../support/errors.js";
import { plainFrame, workbook } from "./support.js";

const GAP = Number.NaN;

test("numbers are read in the file's notation, and everything else is text", () => {
  const content =
    "price;zip;city;mixed;paid;v;\n1.200,5 €;01067; Bonn;1;True;[1 2];\n;10115;Bonn;two;false;;\n3 €;NA;None;3;;[3. 4.];\n";
  expect(plainFrame(content)).toEqual({
    price: ["number", 1200.5, GAP, 3],
    zip: ["text", "01067", "10115", "NA"],
    city: ["text", "Bonn", "Bonn", "None"],
    mixed: ["text", "1", "two", "3"],
    paid: ["boolean", 1, 0, GAP],
    v: ["vector", 1, 2, GAP, GAP, 3, 4],
  });
  expect(frameOf(readTable(content)).columns[2].dictionary).toEqual(["Bonn", "None"]);
});

test("a sheet's dates and booleans keep their types, and a time of day is no date", () => {
  const date = (days) => ({ xml: `s="1"><v>${days}</v></c>` });
  const rows = [[..."abcd"], [date(45293.5), { xml: 't="b"><v>1</v></c>' }, date(0.5), 1], [null, null, null, 2]];
  expect(plainFrame(workbook({ Data: rows }))).toEqual({
    a: ["date", Date.UTC(2024, 0, 2, 12), GAP],
    b: ["boolean", 1, GAP],
    c: ["text", "12:00:00", null],
    d: ["number", 1, 2],
  });
});

test("a JSON array is one column of vectors, and a long id keeps its digits", () => {
  const content = '{"id":9007199254740993,"v":null,"at":{"x":1}}\n{"id":2,"v":["1.0",2],"at":{"x":2}}\n';
  expect(plainFrame(content)).toEqual({
    id: ["text", "9007199254740993", "2"],
    v: ["vector", GAP, GAP, 1, 2],
    "at.x": ["number", 1, 2],
  });
});

test.each([
  ["true", "maybe"],
  ["5%", "5"],
  ["[1 2]", "[1 2 3]"],
  ["[1 2]", "[1 ... 2]"],
])("a column of %s with a late %s is text, and loses nothing", (usual, late) => {
  const { a } = plainFrame(`a,b\n${`${usual},1\n`.repeat(1500)}${late},2\n`);
  expect([a[0], a[1], a.at(-1), a.length]).toEqual(["text", usual, late, 1502]);
});

test.each([
  ["a,b\n[1 ... 2],1\n[3 ... 4],2\n", /"a".*printed with "\.\.\."/],
  [`a,b\n${"[1 2],1\n".repeat(20)}[1],2\n`, /line 22, column 1.*must hold 2 numbers/],
  ["a,b,c\n1,2,3\n4,5,6\n7,8\n", /line 4 has too few cells/],
])("what is amiss in %j is said", (content, warning) => {
  expect(frameOf(readTable(content)).warnings).toEqual([expect.stringMatching(warning)]);
});

test("a row with too many cells is refused", async () => {
  await expectFailure(
    () => frameOf(readTable("a,b\n1,2\n3,4\n5,6,7\n")),
    "INVALID_INPUT",
    /line 4, column 3 is one too many/,
  );
});

test.each(['[{"v":[1,2]},{"v":[3.5]}]', '[{"v":[1,2]},{"v":[3.5,null]}]', 'n,v\na,"[1,2]"\nb,"[3,1e999]"\n'])(
  "a vector that is only partly known is a gap: %s",
  (content) => expect(plainFrame(content).v).toEqual(["vector", 1, 2, Number.NaN, Number.NaN]),
);

test("arrays of whole numbers that differ in length are lists of ids", () =>
  expect(plainFrame('[{"v":[1,2]},{"v":[3]}]').v).toEqual(["text", '["1","2"]', '["3"]']));

test("codes that a workbook holds as text keep their zeros", () => {
  const source = readTable("x\n1\n2\n3\n");
  const added = [{ name: "zip", type: "text", values: ["00037", "12345", "00000"] }];
  const book = Buffer.concat([...writeColumns(source, added, { format: "xlsx" })]);
  expect(plainFrame(book).zip).toEqual(["text", "00037", "12345", "00000"]);
});

test("a telephone number with spaces is written as it is, and a sum is not", () => {
  const added = [{ name: "phone", type: "text", values: ["+44 20 7946 0001", "+1 (555) 010-9999", "+1 +cmd"] }];
  const text = Buffer.concat([...writeColumns(readTable("x\n1\n2\n3\n"), added, {})]).toString();
  expect(text).toMatch(/,"?\+44 20 7946 0001.*,"?\+1 \(555\) 010-9999.*,"?'\+1 \+cmd/s);
});
