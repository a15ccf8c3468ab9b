// The maps of a report: rows beside those that are like them, and rows at their places, if the table has places.

import type { Monitor } from "../../neighbors/monitor.js";
import { drawMap, onCoordinates, type RowMap } from "../../plot/map/map.js";
import type { Sample } from "../../plot/map/sample.js";
import type { Coordinate } from "../../plot/map/types.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { ScalarColumn } from "../../tables/frame.js";
import { findPlaces } from "../../tables/prepare/places.js";
import { isShowable } from "./cells.js";
import type { Subject } from "./subject.js";

export interface MapView extends RowMap {
  /** For the switch between two. */
  name: string;
}

/** The first is shown first: that of the places, if they shaped the groups. */
export function* drawViews(
  job: Job,
  subject: Subject,
  drawn: Int32Array,
  sample: Sample,
  report: Monitor,
): Steps<MapView[]> {
  const places = subject.metric === "geographic" ? [] : findPlaces(subject.columns.filter(isShowable));
  const coordinates = places.map(({ name, data }): Coordinate => {
    const { values } = data as ScalarColumn;
    return { name, knee: 0, isDate: false, isScaled: false, at: (row) => values[row] };
  });
  const byPlace = places.length > 0 ? [{ name: "By place", ...onCoordinates(coordinates, drawn, true) }] : [];
  const used = subject.preparation.filter((entry) => entry.used).map(({ column }) => column);
  const areUsed = places.length > 0 && places.every(({ name }) => used.includes(name));
  if (areUsed && used.length === places.length) return byPlace;
  const bySimilarity = { name: "By similarity", ...(yield* drawMap(job, subject, drawn, sample, report)) };
  return areUsed ? [...byPlace, bySimilarity] : [bySimilarity, ...byPlace];
}
