// A table whose rows are GeoJSON features. Its columns are their flattened members, such as `properties.name`.

import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import { findCoordinates } from "../../tables/recognize/coordinates.js";
import type { Table } from "./table.js";

export const POINT_COLUMNS = ["geometry.coordinates.0", "geometry.coordinates.1"];

const findGeometry = ({ columns }: Table): number => columns.findIndex(({ name }) => name === "geometry.type");

export const isGeoJson = (table: Table): boolean => table.format.startsWith("json") && findGeometry(table) >= 0;

/** Refuses a feature of another shape. One with no geometry has missing values, like any other row. */
export function checkPoints(table: Table): void {
  const column = findGeometry(table);
  for (const cursor = table.source.grid.open(); cursor.next(); ) {
    const type = cursor.text(column);
    if (type && type !== "Point")
      throw invalid(`${cursor.place()}: the feature must be a Point; received ${describe(type)}`);
  }
}

/** The places of the longitude and the latitude, if just one column of numbers is named as each. */
export function findPointColumns({ columns }: Table): number[] | undefined {
  const found = findCoordinates(
    columns.flatMap(({ name, kind }, column) => (kind === "number" ? { name, column } : [])),
  );
  return found.every(({ length }) => length === 1) ? found.map(([{ column }]) => column) : undefined;
}
