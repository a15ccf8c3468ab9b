import { quantile } from "../../math/statistics.js";
import { findCoordinates } from "../recognize/coordinates.js";
import type { Column } from "../recognize/recognize.js";

/** A longitude and a latitude among some columns, if their names and their values agree. */
export function findPlaces(columns: Column[]): Column[] {
  const within =
    (limit: number) =>
    ({ kind, sorted }: Column): boolean =>
      kind === "number" && Math.max(-sorted[0], quantile(sorted, 1)) <= limit;
  const [longitudes, latitudes] = findCoordinates(columns);
  const pair = [longitudes.find(within(360)), latitudes.find(within(90))];
  return pair[0] && pair[1] && pair[0] !== pair[1] ? [pair[0], pair[1]] : [];
}
