// Ids and given names from run to run, and what `predict` says of new rows.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { discoverSync, kmeansSync, parseModel, predict, serializeModel } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { centroidDistances } from "../../src/scores/index.js";
import { folderWith, partita } from "../support/cli.js";
import { blobs, matrix, normal, toSparse } from "../support/data.js";
import { expectFailure } from "../support/errors.js";
import { table } from "../tables/support.js";

const CENTRES = { a: [0, 0], b: [12, 0], c: [0, 12], d: [30, 30], e: [-20, 25] };
const month = (groups) =>
  table(60 * groups.length, (row, noise) => {
    const [x, y] = CENTRES[groups[row % groups.length]];
    return { spend: 50 + x + noise(), visits: 50 + y + noise() };
  });
const reloaded = (found) => parseModel(serializeModel(found));
const idsOf = ({ clusters }) => clusters.map(({ id }) => id);

describe("previous", () => {
  const first = discoverSync(month("abc"));
  first.clusters[1].givenName = "Loyal";

  test("without it, ids are labels", () => {
    expect([idsOf(first), first.ids, first.changes]).toEqual([[0, 1, 2], first.labels, undefined]);
  });

  test("passes ids and given names on, and changes no group", () => {
    const second = discoverSync(month("cab"), { previous: reloaded(first) });
    expect(second.labels).toEqual(discoverSync(month("cab")).labels);
    expect(second.clusters.map(({ id, givenName }) => [id, givenName])).toEqual([
      [2, undefined],
      [0, undefined],
      [1, "Loyal"],
    ]);
    expect([[...second.ids.slice(0, 3)], second.changes]).toEqual([[2, 0, 1], { added: [], gone: [] }]);
    expect(predict(reloaded(second), month("b").slice(0, 1), { details: true })).toMatchObject({
      labels: Int32Array.of(2),
      ids: Int32Array.of(1),
    });
  });

  test("gives a new group an id that none has had, and tells which have gone", () => {
    const second = discoverSync(month("dac"), { previous: first });
    expect([idsOf(second), second.changes]).toEqual([[3, 0, 2], { added: [3], gone: [{ id: 1, name: "Loyal" }] }]);
    const third = discoverSync(month("ca"), { previous: reloaded(second) });
    expect(idsOf(discoverSync(month("aec"), { previous: reloaded(third) }))).toEqual([0, 4, 2]);
  });

  test("finds given names though the caller has sorted the groups, or added to them", () => {
    const clusters = first.clusters.map((cluster) => ({ ...cluster, colour: "red" })).reverse();
    expect(reloaded({ ...first, clusters }).clusters).toEqual(first.clusters);
  });

  test("takes a model of format 2", () => {
    const read = (name) => readFileSync(new URL(`fixtures/second-release/${name}`, import.meta.url), "utf8").trim();
    const name = Object.keys(JSON.parse(read("labels.json"))).find((each) => each.startsWith("library"));
    const [previous, rows] = [parseModel(read(`${name}.json`)), Papa.parse(read("rows.csv"), { header: true }).data];
    const { labels, ids, strength } = predict(previous, rows, { details: true });
    expect([ids, strength.length]).toEqual([labels, rows.length]);
    expect(discoverSync(rows, { previous, k: 1 }).changes.gone).toHaveLength(previous.k - 1);
  });

  test.each([
    [
      [{ age: 1 }, { age: 2 }],
      first,
      "INVALID_INPUT",
      /model in previous does not suit these rows: data has no column "spend", "visits"/,
    ],
    [month("a"), { centroids: [[0, 0]] }, "INVALID_OPTION", /previous must be a result of discover/],
    [month("a"), JSON.parse(JSON.stringify(first)), "INVALID_INPUT", /serializeModel/],
    [
      month("a"),
      { ...first, clusters: [{ id: 0, givenName: 7 }] },
      "INVALID_INPUT",
      /givenName of the group with id 0/,
    ],
  ])("is refused where it does not suit: %#", (data, previous, code, message) =>
    expectFailure(() => discoverSync(data, { previous }), code, message),
  );
});

describe("the command", () => {
  const files = { "may.csv": Papa.unparse(month("abc")), "june.csv": Papa.unparse(month("dcb")) };
  const rowsOf = ({ stdout }) =>
    Papa.parse(stdout.trim(), { header: true })
      .data.slice(0, 3)
      .map(({ label, group }) => `${label} ${group}`);

  test("names groups, and writes their ids and names next month", () => {
    const cwd = folderWith(files);
    partita(["discover", "may.csv", "--name", "1==Big <b>", "--name", "0=Idle", "--save-model", "m.json"], { cwd });
    const june = partita("discover june.csv --previous m.json --save-model m.json --details --report r.html", { cwd });
    expect(rowsOf(june)).toEqual([
      expect.stringMatching(/^3 high/),
      expect.stringMatching(/^2 low spend/),
      "1 '=Big <b>",
    ]);
    expect(june.stderr).toMatch(/New +group 3\nGone +group 0 \(Idle\)/);
    expect(readFileSync(join(cwd, "r.html"), "utf8")).toMatch(
      /3 groups in 180 rows[\s\S]*data-card="1"[^§]*?=Big &lt;b&gt;/,
    );
    expect(rowsOf(partita("predict m.json june.csv --details", { cwd }))).toEqual(rowsOf(june));
    expect(JSON.parse(partita("predict m.json june.csv --format json", { cwd }).stdout)).toMatchObject({
      labels: month("abc").map((_, row) => row % 3),
      ids: month("abc").map((_, row) => 3 - (row % 3)),
    });
  });

  test.each([
    ["may.csv --name 7=Nobody", /there is no group 7; the groups are 0, 1, 2/],
    ["other.csv --previous m.json", /--previous does not suit these rows/],
    ["june.csv --previous cut.json", /cut.json: the model is damaged/],
    ["june.csv --previous centres.json", /one of centres/],
    ["june.csv --previous m.json -o m.json", /-o would overwrite --previous/],
  ])("writes nothing for %s", (words, message) => {
    const text = serializeModel(discoverSync(month("abc")));
    const cwd = folderWith({ ...files, "m.json": text, "other.csv": "age\n1\n2\n", "cut.json": text.slice(0, 999) });
    writeFileSync(join(cwd, "centres.json"), serializeModel({ centroids: [[1, 2]] }));
    const { status, stdout, stderr } = partita(
      `discover ${words} --report r.html${words.includes("-o") ? "" : " --save-model m.json"}`,
      { cwd },
    );
    expect([
      status > 0,
      stdout,
      existsSync(join(cwd, "r.html")),
      readFileSync(join(cwd, "m.json"), "utf8") === text,
    ]).toEqual([true, "", false, true]);
    expect(stderr.replaceAll(/\s+/g, " ")).toMatch(message);
  });

  test("adds each row's distance for a model with centres", () => {
    const cwd = folderWith({
      "m.json": serializeModel({
        centroids: [
          [0, 0],
          [10, 0],
        ],
      }),
      "p.csv": "x,y\n3,4\n,1\n10,2\n",
    });
    expect(partita("predict m.json p.csv --details --missing skip", { cwd }).stdout).toBe(
      "x,y,label,distance\n3,4,0,5\n,1,,\n10,2,1,2\n",
    );
  });
});

describe("details", () => {
  const records = [...month("abc"), { spend: null, visits: null }];

  test.each([false, true])("with noise %s, give the fitted rows their own labels and strengths", (noise) => {
    const found = discoverSync(records, { noise });
    const { labels, strength, warnings } = predict(reloaded(found), records, { details: true });
    expect([labels, strength]).toEqual([found.labels, found.strength]);
    expect([labels.at(-1) === -1, strength.at(-1)]).toEqual([noise, 0]);
    expect(warnings).toEqual([expect.stringMatching(/^1 of 181 rows, first row 180, hold nothing/)]);
  });

  test("tell of rows that are unlike the fitted ones", () => {
    const { strength, warnings } = predict(discoverSync(month("abc")), month("ad"), { details: true });
    expect(warnings).toEqual([expect.stringMatching(/^6\d of 120 rows are unlike/)]);
    expect(Math.max(...strength.filter((_, row) => row % 2))).toBeLessThan(0.1);
  });

  test.each(["euclidean", "cosine"])("give %s distances, for dense and sparse rows", (metric) => {
    const rows = blobs(50, 6, 3);
    const model = kmeansSync(rows, 3, { metric });
    for (const data of [rows, toSparse(rows)]) {
      const { labels, distances, warnings } = predict(model, data, { details: true });
      expect([labels, warnings]).toEqual([model.labels, []]);
      centroidDistances(model, rows).forEach((distance, row) => {
        expect(distances[row]).toBeCloseTo(distance, 9);
      });
    }
  });
});

test.each(["euclidean", "cosine", "manhattan"])(
  "rows get the same %s labels one by one as together, ties included",
  (metric) => {
    const random = new Random(3);
    const [centroids, rows] = [12, 200].map((count) => matrix(count, 3, () => 1 + random.below(4)));
    for (const model of [
      { metric, centroids },
      discoverSync(
        blobs(300, 3, 4).map((row) => row.map((value) => 1 + 3 * value)),
        { metric },
      ),
    ]) {
      expect(rows.map((row) => predict(model, [row])[0])).toEqual([...predict(model, rows)]);
    }
  },
);

describe("a model of embeddings", () => {
  const random = new Random(5);
  const draw = (count, directions) =>
    Array.from({ length: count }, (_, row) =>
      Float32Array.from(directions[row % directions.length], (value) => value + normal(random)),
    );
  const [known, foreign] = [0, 1].map(() => matrix(12, 256, () => normal(random)));
  const rows = draw(900, known);
  const found = discoverSync(rows, { noise: true });
  const text = serializeModel(found);
  const rejected = (data) => predict(parseModel(text), data).filter((label) => label < 0).length / data.length;

  test("is small, and is the result to the bit", () => {
    expect(text.length).toBeLessThan(420_000);
    expect(parseModel(text).classifier).toMatchObject({
      references: found.classifier.references,
      reaches: found.classifier.reaches,
    });
    expect(predict(parseModel(text), rows)).toEqual(found.labels);
    expect(serializeModel(parseModel(text))).toBe(text);
  });

  test("rejects rows of other topics, and few of its own", () => {
    expect(rejected(draw(300, known))).toBeLessThan(0.12);
    expect(rejected(draw(300, foreign))).toBe(1);
  });

  test.each([
    [
      (saved) => Object.assign(saved.references, { data: `AAAA${saved.references.data.slice(4)}` }),
      /references is damaged/,
    ],
    [(saved) => Object.assign(saved.references, { data: "not base64" }), /references is damaged/],
    [(saved) => Object.assign(saved.projection.axes, { rows: 5 }), /axes is damaged/],
    [(saved) => Object.assign(saved.references, { step: 1e300 }), /finite numbers/],
    [(saved) => saved.ids.fill(0), /ids must be different/],
    [(saved) => saved.strengths.pop(), /strengths must have 900/],
    [(saved) => Object.assign(saved.clusters[0], { id: 99 }), /one of model.ids/],
    [(saved) => Object.assign(saved.clusters[0], { name: null }), /clusters\[0\].name must be a string/],
    [(saved) => Object.assign(saved.projection, { scale: 1e308 }), /overflow the model's projection/],
  ])("is refused when it is damaged: %#", (damage, message) => {
    const saved = JSON.parse(text);
    damage(saved);
    return expectFailure(() => predict(parseModel(JSON.stringify(saved)), rows.slice(0, 20)), "INVALID_INPUT", message);
  });
});
