import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { describeTrait } from "../../src/apps/report/traits.js";
import { discoverSync } from "../../src/index.js";
import { titlesOf } from "../../src/tables/titles.js";
import { dataPath, hasData } from "../support/data.js";
import { AGREEMENT } from "./answers.js";
import { customers, profiles, table } from "./support.js";

const byRow = (records, k, options) =>
  profiles(
    records,
    records.map((_, row) => row % k),
    options,
  );
const namesOf = (...parts) => byRow(...parts).map(({ name }) => name);

describe("names", () => {
  test("state the value where high, low and medium would repeat", () => {
    const records = table(420, (row, noise) => ({ age: 20 + 10 * (row % 7) + noise() }));
    expect(namesOf(records, 7)).toEqual([20, 30, 40, 50, 60, 70, 80].map((age) => `age about ${age}`));
  });

  test("add what differs between groups that would share one", () => {
    const records = table(400, (row) => {
      const isRich = row % 4 < 2;
      return { a: 900 * isRich + (row >> 2), b: 900 * isRich + (row >> 2), shop: "xyyx"[row % 4] };
    });
    expect(namesOf(records, 4)).toEqual([
      "high a, high b, shop x",
      "high a, high b, shop y",
      "low a, low b, shop y",
      "low a, low b, shop x",
    ]);
  });

  test("of curves give the level and the shape", () => {
    const bump = (hour, at) => 40 / (1 + (hour - at) ** 2);
    const shapes = [
      (hour) => 10 + bump(hour, 18),
      (hour) => 90 + bump(hour, 8) + bump(hour, 19),
      () => 50,
      (hour) => 200 + 3 * hour,
    ];
    const records = table(200, (row, noise) =>
      Object.fromEntries(Array.from({ length: 24 }, (_, hour) => [`${hour}:00`, shapes[row % 4](hour) + noise()])),
    );
    const found = byRow(records, 4);
    expect(found.map(({ name }) => name)).toEqual([
      "low level, peak at 18:00",
      "medium level, peaks at 8:00 and 19:00",
      "medium level, flat",
      "high level, rising",
    ]);
    expect(found[0].curves).toEqual([
      {
        columns: Object.keys(records[0]),
        means: found[0].statistics.map(({ mean }) => mean),
        level: expect.closeTo(15, 0),
        peak: "18:00",
        shape: "peak at 18:00",
      },
    ]);
  });

  test.each([
    ["English", ["how do I get a new credit card", "what can I do to top up"], ["new credit card", "top up"]],
    ["German", ["wo ist mein Paket", "die Karte wurde gesperrt"], ["paket", "karte wurde gesperrt"]],
    ["Chinese", ["我的包裹在哪里", "为什么信用卡被冻结了"], [/^包裹/, /信用卡/]],
    ["Japanese", ["荷物がまだありません", "クレジットカードをなくしました"], ["荷物", "クレジットカード"]],
    ["Thai", ["พัสดุของฉันอยู่ที่ไหน", "ฉันไม่มีบัตรเครดิต"], [/^พัสดุ/, "บัตรเครดิต"]],
  ])("of texts in %s are phrases of content words", (_, texts, names) => {
    const found = discoverSync(table(60, (row) => ({ text: `${texts[row % 2]} ${row}` })));
    expect(found.clusters.map(({ name }) => name)).toEqual(
      names.map((name) => (typeof name === "string" ? name : expect.stringMatching(name))),
    );
  });

  test("leave out the question that several columns share", () => {
    const names = [
      "How often do you do each of these things: Swim",
      "How often do you do each of these things: Run",
      "age",
    ];
    expect([...titlesOf(names).values()]).toEqual(["Swim", "Run", "age"]);
  });
});

describe("traits", () => {
  test("do not rest on one cell, and say what their shares are of", () => {
    const records = table(120, (row, noise) => ({
      a: 9 * (row % 2) + noise(),
      tier: row === 0 ? "gold" : row % 2 ? "basic" : null,
      score: row === 0 ? 500 : row % 2 ? noise() : null,
      plan: row % 2 ? "free" : row % 6 ? null : "paid",
    }));
    const [first] = byRow(records, 2);
    expect([first.name, first.traits.map(({ column }) => column)]).toEqual(["low a", ["a", "plan"]]);
    expect(describeTrait(first.traits[1], first.size)).toBe("paid in 100% of the 20 with a value, against 25% overall");
  });

  test("give means where the medians tie", () => {
    const records = table(200, (row) => ({ deals: row % 2 === 0 && row % 10 < 4 ? 12 : 2 }));
    const [{ traits, size }] = byRow(records, 2);
    expect(traits).toMatchObject([{ direction: "high", statistic: "mean", typical: 6, overall: 4 }]);
    expect(describeTrait(traits[0], size)).toBe("6 on average, against 4 overall");
  });
});

test("statistics cover every column that describes", () => {
  const records = customers(400);
  const [, { statistics, share }] = byRow(records, 2);
  const own = records.filter((_, row) => row % 2);
  const total = (rows, name) => rows.reduce((sum, record) => sum + record[name], 0);
  const known = own.filter(({ spending }) => spending !== null);
  const of = (name) => statistics.find(({ column }) => column === name);
  expect([share, statistics.map(({ column }) => column)]).toEqual([
    0.5,
    ["income", "spending", "balance", "region", "member", "joined"],
  ]);
  expect(of("spending")).toMatchObject({
    count: known.length,
    mean: expect.closeTo(total(known, "spending") / known.length, 10),
    share: expect.closeTo(total(known, "spending") / total(records, "spending"), 12),
  });
  expect(of("region").values).toEqual(
    ["south", "east"].map((value) => ({ value, share: own.filter(({ region }) => region === value).length / 200 })),
  );
  expect(Date.parse(of("joined").mean)).toBe(
    Math.round(
      total(
        own.map(({ joined }) => ({ time: +joined })),
        "time",
      ) / 200,
    ),
  );
});

/** Runs a condition on a cell as it was written, as the user's own query would. */
function meets(record, { column, min, max, values, contains, orMissing = false }) {
  const cell = record[column];
  if (cell === null || cell === undefined || cell === "" || cell === "NA") return orMissing;
  if (values)
    return values.some(
      (value) => `${value}`.toLowerCase() === `${cell}`.toLowerCase() && (typeof value !== "string" || value === cell),
    );
  if (contains) return cell.includes(contains);
  const [value, low, high] = [cell, min, max].map((each) => (typeof (min ?? max) === "number" ? Number(each) : each));
  const [isAbove, isBelow] = [min === undefined || value >= low, max === undefined || value <= high];
  return low > high ? isAbove || isBelow : isAbove && isBelow;
}

function expectExact(records, labels, clusters) {
  for (const [group, { rule, size }] of clusters.entries()) {
    const picked = labels.filter((_, row) => rule.conditions.every((condition) => meets(records[row], condition)));
    const hits = picked.filter((label) => label === group).length;
    expect(rule.conditions.length).toBeLessThanOrEqual(4);
    expect([rule.precision, rule.recall], rule.text).toEqual([hits / picked.length, hits / size]);
  }
}

describe("rules", () => {
  const pad = (value) => `${value}`.padStart(2, "0");
  test.each([
    ["round borders", (isIn, uniform) => (isIn ? 1041 + 700 * uniform() : 962 * uniform()), "a ≥ 1000"],
    [
      "a range",
      (isIn, uniform) => (isIn ? 21 + 8 * uniform() : (uniform() < 0.5 ? 0 : 31) + 18 * uniform()),
      "a from 20 to 30",
    ],
    [
      "missing values",
      (isIn, uniform) => (isIn ? (uniform() < 0.4 ? null : 0.4 * uniform()) : 0.6 + uniform()),
      "a ≤ 0.5 or missing",
    ],
    [
      "any spelling",
      (isIn, uniform) => (isIn ? ["North", "North", "NORTH", "West"][Math.floor(4 * uniform())] : "South"),
      "a is North or West",
    ],
    ["yes and no", (isIn) => (isIn ? "Yes" : "No"), "a is Yes"],
    ["ticks", (isIn) => (isIn ? "" : "x"), "a is not ticked"],
    [
      "ordered answers",
      (isIn, uniform) => AGREEMENT[isIn ? 2 + Math.floor(3 * uniform()) : Math.floor(2 * uniform())],
      "a is from Neutral to Strongly agree",
    ],
    ["an item", (isIn, uniform) => [...(isIn ? ["tea"] : []), uniform() < 0.5 ? "jam" : "cake"], "a contains tea"],
    [
      "dates",
      (isIn, uniform) =>
        `${isIn ? 2023 : 2024}-${pad(1 + Math.floor(12 * uniform()))}-${pad(1 + Math.floor(28 * uniform()))}`,
      "a ≤ 2023-12-31",
    ],
    [
      "times round midnight",
      (isIn, uniform) =>
        `${pad(isIn ? (22 + Math.floor(4 * uniform())) % 24 : 2 + Math.floor(20 * uniform()))}:${pad(1 + Math.floor(59 * uniform()))}`,
      "a from 22:00 to 02:00",
    ],
  ])("state %s, with exact figures", (_, cell, text) => {
    const records = table(600, (row, noise, uniform) => ({ a: cell(row % 2 === 0, uniform), b: noise() }));
    const clusters = byRow(records, 2);
    expect(clusters[0].rule).toMatchObject({ text, precision: expect.closeTo(1, 1), recall: expect.closeTo(1, 1) });
    expectExact(
      records,
      records.map((_, row) => row % 2),
      clusters,
    );
  });

  test("find a corner that no one condition shows", () => {
    const records = table(2000, (_, noise, uniform) => ({
      a: 10 * uniform(),
      b: 10 * uniform(),
      c: 10 * uniform(),
      d: noise(),
    }));
    const [, { rule }] = profiles(
      records,
      records.map(({ a, b, c }) => +(a > 5 && b < 5 && c > 3)),
    );
    expect(rule.text.split(" and ").sort()).toEqual(["a ≥ 5", "b ≤ 5", "c ≥ 3"]);
  });

  test("keep a code for no answer out of a range", () => {
    const records = table(200, (row) => ({ a: row % 25 === 1 ? 99 : row % 2 ? 1 + (row % 3) / 2 : 4 + (row % 4) / 2 }));
    const clusters = byRow(records, 2, { missingValues: { a: [99] } });
    expect(clusters[0].rule.conditions).toEqual(
      [{ column: "a", min: 3, max: 5 }].map((own) => ({ ...own, min: expect.any(Number) })),
    );
  });

  test.skipIf(!hasData).each(["rfm", "penguins", "steak-survey", "tips", "mpg", "load-curves"])(
    "are exact and good on %s",
    (name) => {
      const records = Papa.parse(readFileSync(dataPath(`tables/${name}.csv`), "utf8").trim(), { header: true }).data;
      const { labels, clusters } = discoverSync(records, { k: 4 });
      expectExact(records, [...labels], clusters);
      for (const { rule } of clusters) expect(rule.precision * rule.recall).toBeGreaterThan(0.6);
      expect(new Set(clusters.map((cluster) => cluster.name.replace(/ \(group \d\)/, ""))).size).toBe(4);
    },
  );
});
