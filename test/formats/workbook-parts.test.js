// What XML allows in a workbook, and what a lost part must not turn into.
import { expect, test } from "vitest";
import { readRows, readTable } from "../../src/formats/index.js";
import { expectFailure } from "../support/errors.js";
import { workbookParts, written, zipParts } from "./support.js";

const SHEET = "xl/worksheets/0.xml";
const DATE = { xml: 's="1"><v>45000</v></c>' };
const PARTS = workbookParts({
  Data: [
    ["name", "day", "x"],
    ["WORD", DATE, 1],
    ["b", DATE, 2],
  ],
  Other: [[7], [8]],
});

const edited = (path, change) => zipParts({ ...PARTS, [path]: change(PARTS[path]) });
const renamed = (path, name) =>
  zipParts(Object.fromEntries(Object.entries(PARTS).map(([key, xml]) => [key === path ? name : key, xml])));

test.each([
  ["an emoji as a reference", edited("xl/strings.xml", (xml) => xml.replace("WORD", "&#128512;&#x1F600;")), "😀😀"],
  ["raw text", edited("xl/strings.xml", (xml) => xml.replace("WORD", '<![CDATA[<a b = "&">]]>')), '<a b = "&">'],
  ["an equals sign in text", edited("xl/strings.xml", (xml) => xml.replace("WORD", 'a = "b"')), 'a = "b"'],
  ["spaces round an equals sign", edited(SHEET, (xml) => xml.replaceAll('="', ' = "')), "WORD"],
  [
    "a comment longer than a piece",
    edited(SHEET, (xml) => xml.replace("</row>", `$&<!--${"<c>".repeat(9000)}-->`)),
    "WORD",
  ],
  ["a part in other letter case", renamed("xl/styles.xml", "xl/Styles.xml"), "WORD"],
  ["backslashes in a part's name", renamed("xl/styles.xml", "xl\\styles.xml"), "WORD"],
  ["styles with no link", edited("xl/_rels/workbook.xml.rels", (xml) => xml.replace("/styles", "/other")), "WORD"],
])("%s is read, and a column is added in the right place", (_, content, word) => {
  expect(readRows(readTable(written(content, [0, 1], { format: "xlsx" })))).toEqual([
    [word, "2023-03-15", "1", "0"],
    ["b", "2023-03-15", "2", "1"],
  ]);
});

test.each([
  ["lost styles", renamed("xl/styles.xml", "lost"), /cell formats are missing/],
  ["a lost sheet", renamed(SHEET, "lost"), /the sheet "Data" is missing; `sheet`/],
  ["a tag that closes another", edited(SHEET, (xml) => xml.replace("</c>", "</x>")), /damaged \(closing tag mismatch/],
  ["an attribute with no quotes", edited(SHEET, (xml) => xml.replace('s="1"', "s=1")), /XML is damaged/],
  ["two sheets of one part", edited("xl/_rels/workbook.xml.rels", (xml) => xml.replace("1.xml", "0.xml")), /one part/],
])("%s is refused", (_, content, message) => expectFailure(() => readTable(content), "INVALID_INPUT", message));
