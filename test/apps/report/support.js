import { gunzipSync } from "node:zlib";
import { renderReport } from "../../../src/apps/report/report.js";
import { runSync } from "../../../src/runtime/job.js";
import { readFrame } from "../../../src/tables/read.js";

export const frameFrom = (data) => runSync({}, (job) => readFrame(job, data, {}));

/** A grouping of `count` rows by the remainder of each row's place. */
export const inTurn = (count, k) => ({ k, labels: Int32Array.from({ length: count }, (_, row) => row % k) });

export const report = (data, result, more) => renderReport({ data: frameFrom(data), result, title: "t", ...more });

/** What the page's script is given. */
export const payloadOf = (html) => JSON.parse(gunzipSync(Buffer.from(html.match(/id="payload">([^<]*)/)[1], "base64")));

/** The page's words, with one space between them. */
export const textOf = (html) =>
  html
    .replace(/<(script|style)[^>]*>.*?<\/\1>|<wbr>/gs, "")
    .replace(/<[^>]*>/g, " ")
    .replaceAll("&#39;", "'")
    .replace(/\s+/g, " ");

/** Each drawn row's place on the map in its true proportions, by the row's number. */
export function placesOf(html) {
  const { rows, x, y, aspect } = payloadOf(html);
  const places = [];
  for (const [point, row] of rows.entries()) places[row] = [x[point] * (aspect || 1), y[point]];
  return places;
}

/** The `k` nearest other rows, by comparing all. */
export function nearest(points, row, k) {
  const distances = points.map((point) => point.reduce((sum, value, at) => sum + (value - points[row][at]) ** 2, 0));
  distances[row] = Infinity;
  const limit = Float64Array.from(distances).sort()[k - 1];
  return [...distances.keys()].filter((other) => distances[other] <= limit).slice(0, k);
}
