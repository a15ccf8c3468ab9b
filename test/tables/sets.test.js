import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { readTable } from "../../src/formats/index.js";
import { discoverSync, parseModel, predict, serializeModel } from "../../src/index.js";
import { folderWith, partita } from "../support/cli.js";
import { agreementWith, CHANNELS, choices } from "./answers.js";
import { prepared, table, usedNames } from "./support.js";

const lists = choices(300);
const asRecords = (write) => lists.map((list, row) => ({ id: row + 1, channels: write(list) }));
const asCsv = (write) => readTable(Papa.unparse(asRecords(write)));
const asColumns = (write) =>
  lists.map((list) => Object.fromEntries(CHANNELS.map((name) => [name, write(list.includes(name), name)])));

describe("several answers in a cell", () => {
  const found = discoverSync(asRecords((list) => list));
  const model = parseModel(serializeModel(found));

  test("give the groups that a boolean column for each gives, named by their items", () => {
    const asBooleans = discoverSync(asColumns((isChosen) => isChosen));
    expect(asBooleans.labels).toEqual(found.labels);
    expect(predict(asBooleans, asColumns(Number).map(Object.values))).toEqual(found.labels);
    expect(agreementWith(found.labels, 3)).toBeGreaterThan(0.93);
    expect(found.clusters[0].name).toMatch(/^channels with (Email|Phone|Web) and (Email|Phone|Web)$/);
    expect(found.preparation[1]).toMatchObject({ kind: "set", used: true, filled: 0 });
  });

  test.each([
    ["semicolons", asRecords((list) => list.join(";"))],
    ["commas, in another order", asRecords((list) => list.toReversed().join(", "))],
    ["bars, in a file", asCsv((list) => list.join(" | "))],
    ["JSON, in a file", asCsv(JSON.stringify)],
    ["Python's lists", asCsv((list) => `[${list.map((item) => `'${item}'`).join(", ")}]`)],
    ["arrays of Postgres", asCsv((list) => `{${list}}`)],
    ["a JSON file", readTable(JSON.stringify(asRecords((list) => list)))],
    ["repeated items", asRecords((list) => [...list, ...list.map((item) => item.toUpperCase())])],
  ])("are read alike as %s, in the fit and by a model", (_, data) => {
    expect(discoverSync(data).labels).toEqual(found.labels);
    expect(predict(model, data)).toEqual(found.labels);
  });

  test("may be ids, in records and in files", () => {
    const records = asRecords((list) => list.map((item) => 100 + CHANNELS.indexOf(item)));
    const csv = readTable(
      Papa.unparse(records.map(({ id, channels }) => ({ id, channels: JSON.stringify(channels) }))),
    );
    for (const data of [records, csv, readTable(JSON.stringify(records))]) {
      const own = discoverSync(data);
      expect([own.preparation[1].kind, own.warnings]).toEqual(["set", []]);
      expect(agreementWith(own.labels, 3)).toBeGreaterThan(0.93);
      expect(predict(own, records.slice(0, 1))[0]).toBe(own.labels[0]);
    }
  });

  test("go through the command and its model", () => {
    const cwd = folderWith({
      "a.json": JSON.stringify(asRecords((list) => list)),
      "b.csv": Papa.unparse(asRecords((list) => list.join(";"))),
    });
    const { stdout } = partita("discover a.json --format labels --save-model m.json --report r.html", { cwd });
    expect(stdout.trim().split("\n").map(Number)).toEqual([...found.labels]);
    expect(partita("predict m.json b.csv --format labels", { cwd }).stdout).toBe(stdout);
  });

  test("new rows with none of the items draw a warning", () => {
    expect(predict(model, [{ channels: "Fax;Telex" }], { details: true }).warnings[0]).toMatch(
      /1 of 1 rows have none of the model's items/,
    );
  });
});

test.each([
  [["Paris, TX", "Austin, TX", "Paris, KY", "Salem, OR"], "category"],
  [["Yes, often", "Yes, once", "No, never", "No"], "category"],
  [["$0 - $24,999", "$25,000 - $49,999", "$50,000+"], "category"],
  [[["red"], ["green"], ["blue"]], "category"],
  [
    [
      [1, 2],
      [3, 4],
      [5, 7],
    ],
    "vector",
  ],
  [[[1, 2], [3], [5, 7, 1]], "set"],
])("cells such as %j are a %s", (cells, kind) => {
  expect(prepared(table(60, (row) => ({ a: cells[row % cells.length] }))).preparation[0].kind).toBe(kind);
});

test("treat makes sets of lists that have one length", () => {
  const records = table(90, (row) => ({ a: [row % 3, 3 + (row % 3)] }));
  expect(discoverSync(records, { treat: { a: "set" } }).clusters.map(({ name }) => name)).toEqual(
    [0, 1, 2].map((item) => `a with ${item} and ${item + 3}`),
  );
});

describe("tick boxes", () => {
  test("two that alternate are two groups", () => {
    const found = discoverSync(table(40, (row) => (row % 2 ? { email: null, tv: 1 } : { email: 1, tv: null })));
    expect(agreementWith(found.labels, 2)).toBe(1);
    expect([...predict(found, [{ tv: 1 }])]).toEqual([1]);
    expect(found.clusters.map(({ rule }) => rule.text)).toEqual(["email is ticked", "email is not ticked"]);
  });

  test.each([
    ["x", (isChosen) => (isChosen ? "x" : "")],
    ["their own text", (isChosen, name) => (isChosen ? `By ${name}` : undefined)],
    ["Checked and Unchecked", (isChosen) => (isChosen ? "Checked" : "Unchecked")],
  ])("ticked with %s are booleans", (_, write) => {
    expect(prepared(asColumns(write)).values).toEqual(prepared(asColumns((isChosen) => isChosen)).values);
  });

  test("a constant that a few rows lack is none", () => {
    expect(
      prepared(table(60, (row, noise) => ({ a: noise(), country: row % 30 ? "US" : null }))).preparation[1].kind,
    ).toBe("constant");
  });
});

describe("baskets of many items", () => {
  const basketOf = (group, uniform) =>
    Array.from(
      { length: 4 + Math.floor(10 * uniform()) },
      () => `sku${(uniform() < 0.85 ? group : Math.floor(4 * uniform())) + 4 * Math.floor(300 * uniform() ** 2)}`,
    );

  test("fall into their groups, with a few dimensions for a thousand items", () => {
    const records = table(3000, (row, noise, uniform) => ({
      basket: basketOf(row % 4, uniform),
      total: Math.exp(noise()),
    }));
    const found = discoverSync(records);
    expect([found.k, usedNames(found), found.classifier.references.dimensions]).toEqual([4, ["basket"], 4]);
    expect(agreementWith(found.labels, 4)).toBeGreaterThan(0.93);
    for (const [group, { traits }] of found.clusters.entries())
      expect(traits.map(({ typical }) => typical.slice(3) % 4)).toEqual([group, group, group, group]);
    expect(predict(parseModel(serializeModel(found)), records)).toEqual(found.labels);
  });

  test("join related measurements only if their items fall into blocks", () => {
    const usedWith = (groupOf) =>
      usedNames(
        prepared(
          table(1500, (row, noise, uniform) => {
            const size = noise();
            return {
              visits: size + 0.3 * noise(),
              spend: size + 0.3 * noise(),
              basket: [0, 1, 2].flatMap(() => basketOf(groupOf(row, uniform), uniform).slice(0, 2)),
            };
          }),
        ),
      );
    expect(usedWith((row) => row % 4)).toEqual(["visits", "spend", "basket"]);
    expect(usedWith((_, uniform) => Math.floor(4 * uniform()))).toEqual(["visits", "spend"]);
  });
});
