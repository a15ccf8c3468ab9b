// Images and GeoJSON as data.
import { describe, expect, test } from "vitest";
import { readTable, writeLabeled } from "../../src/formats/index.js";
import * as partita from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { silhouette } from "../../src/scores/index.js";
import { matrix } from "../support/data.js";
import { expectFailure } from "../support/errors.js";

const { clusterSync, discoverSync, predict } = partita;
const random = new Random(1);
const METHODS = {
  cluster: (data, options) => clusterSync(data, 3, options),
  kmeans: (data, options) => partita.kmeansSync(data, 3, options),
  hgMeans: (data, options) => partita.hgMeansSync(data, 3, { maxIterations: 5, ...options }),
  dbscan: (data, options) => partita.dbscanSync(data, { epsilon: 60, ...options }),
  hdbscan: (data, options) => partita.hdbscanSync(data, options),
  agglomerative: (data, options) => partita.agglomerativeSync(data, { k: 3, ...options }),
  hungarianClustering: (data, options) => partita.hungarianClusteringSync(data, options),
  silhouette: (data, options) =>
    silhouette(
      data,
      Array.from({ length: 60 }, (_, row) => row % 3),
      options,
    ),
};

describe("an image", () => {
  const colours = matrix(60, 3, (row, channel) => 200 * (row % 3 === channel) + random.below(40));
  const imageOf = (alpha) => ({
    width: 10,
    height: 6,
    data: Uint8ClampedArray.from(colours.flatMap((colour, pixel) => [...colour, alpha(pixel)])),
  });
  const rows = colours.map((colour) => Uint8Array.from(colour));

  test.each(Object.keys(METHODS))("gives what its rows of red, green and blue give, in %s", (name) => {
    expect(METHODS[name](imageOf(() => 255))).toEqual(METHODS[name](rows));
  });

  test.each(["cluster", "kmeans", "hgMeans", "dbscan"])("has no weight where it is transparent, in %s", (name) => {
    const image = imageOf((pixel) => (pixel % 4 ? 9 : 0));
    const given = colours.map((_, pixel) => 1 + (pixel % 5));
    const hidden = (weights) => weights.map((weight, pixel) => (pixel % 4 ? weight : 0));
    expect(METHODS[name](image)).toEqual(METHODS[name](rows, { weights: hidden(given.map(() => 1)) }));
    expect(METHODS[name](image, { weights: given })).toEqual(METHODS[name](rows, { weights: hidden(given) }));
  });

  test("is labelled by a model, and by discover", () => {
    const image = imageOf(() => 0);
    expect([...predict(clusterSync(rows, 3), image)]).toEqual(colours.map((_, row) => row % 3));
    expect(discoverSync(image).labels).toEqual(discoverSync(rows).labels);
  });

  test("with a shape stays a tensor", () => {
    expect(clusterSync({ width: 1, height: 1, data: [1, 2, 3, 5], shape: [2, 2] }, 1).centroids).toEqual([[2, 3.5]]);
  });

  test.each([
    [{ width: 2, height: 1, data: new Uint8Array(6) }, /2×1 needs 4 bytes a pixel \(RGBA\); data.data has 6/],
    [{ width: 2, height: 1, data: [0, 0, 0, 255, 0.5, 0, 0, 255] }, /pixel 1 must be bytes; received 0.5/],
  ])("%j is refused", (image, message) => expectFailure(() => clusterSync(image, 1), "INVALID_INPUT", message));
});

const featureAt = (coordinates, properties = {}) => ({
  type: "Feature",
  geometry: { type: "Point", coordinates },
  properties,
});

describe("GeoJSON", () => {
  const places = matrix(
    60,
    2,
    (row, axis) => (axis ? 30 * (row % 3) : row % 2 ? 179.8 : -179.9) + random.uniform() / 10,
  );
  const features = places.map((place, row) => featureAt(row % 7 ? place : [...place, 500], { size: row % 2 }));
  const collection = { type: "FeatureCollection", features };

  test.each(Object.keys(METHODS))("is measured on the globe by default, in %s", (name) => {
    for (const data of [features, collection])
      expect(METHODS[name](data)).toEqual(METHODS[name](places, { metric: "geographic" }));
    expect(METHODS[name](collection, { metric: "euclidean" })).toEqual(METHODS[name](places, { metric: "euclidean" }));
  });

  test("is records to discover", () => {
    const { preparation, labels } = discoverSync(collection);
    expect(preparation.map(({ column }) => column)).toContain("properties.size");
    expect(labels).toEqual(discoverSync(features).labels);
  });

  test.each([
    [
      {
        type: "LineString",
        coordinates: [
          [0, 0],
          [1, 1],
        ],
      },
      /feature 1 must be a Point; received "LineString"/,
    ],
    [null, /feature 1 must be a Point; received null/],
    [{ type: "Point", coordinates: [] }, /feature 1 must be a Point; received no coordinates/],
    [{ type: "Point", coordinates: [1, "2"] }, /row 1, column 1 must be a number/],
  ])("a feature with the geometry %j is refused", (geometry, message) =>
    expectFailure(() => clusterSync([features[0], { type: "Feature", geometry }], 1), "INVALID_INPUT", message),
  );
});

describe("written GeoJSON", () => {
  const written = (text, labels) =>
    Buffer.concat([...writeLabeled(readTable(text), labels, { format: "geojson" })]).toString();
  const point = '"type":"Feature","geometry":{"type":"Point","coordinates":[1.10,2e0]}';
  const rows = [
    `{${point},"id":9007199254740993,"properties":{"label":"a \\"}","properties":{"x":null}}}`,
    `{"properties": null ,${point}}`,
    `{${point},"properties":{ }}`,
    `{${point}}`,
  ];
  const labelled = [
    `{${point},"id":9007199254740993,"properties":{"label":"a \\"}","properties":{"x":null},"label_2":1}}`,
    `{"properties": {"label_2":0} ,${point}}`,
    `{${point},"properties":{ "label_2":null}}`,
    `{${point},"properties":{"label_2":1}}`,
  ];

  test("keeps every byte of a collection, and adds the label to each feature's properties", () => {
    const collectionOf = (features) =>
      `{"crs":{"properties":{"a":{}}},"features":[\n${features.join(" ,\n")}\n],"bbox":[0,1],"type":"FeatureCollection"}\n`;
    expect(written(collectionOf(rows), [1, 0, -1, 1])).toBe(collectionOf(labelled));
  });

  test.each([`[${rows}]\n`, `${rows.join("\n")}\n`])("makes a collection of bare features, case %#", (text) => {
    expect(JSON.parse(written(text, [1, 0, -1, 1]))).toEqual({
      type: "FeatureCollection",
      features: labelled.map((row) => JSON.parse(row)),
    });
  });

  test("is strict JSON, whatever the reader let pass", () => {
    const loose = `{${point},"properties":{"url":"http://a/#NaN,]", /* } */ "v":NaN,},}`;
    const text = `\`\`\`json\n// a " and a {\n[${loose}, # ]\n${loose},]\n\`\`\`\n`;
    expect(JSON.parse(written(text, [0, 1])).features.map(({ properties }) => properties)).toEqual(
      [0, 1].map((label) => ({ url: "http://a/#NaN,]", v: null, label })),
    );
  });

  test("makes points of a table with coordinates", () => {
    expect(JSON.parse(written("name;lat;lon;code;size\nA;1,5;2,5;007;3\nB;;4,25;012;\n", [0, -1])).features).toEqual([
      featureAt([2.5, 1.5], { name: "A", code: "007", size: 3, label: 0 }),
      { type: "Feature", geometry: null, properties: { name: "B", code: "012", size: null, lon: 4.25, label: null } },
    ]);
    return expectFailure(() => written("a,b\n1,2\n", [0]), "INVALID_INPUT", /named as a longitude/);
  });
});
