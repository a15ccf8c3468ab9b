// Data that says what its numbers are: the pixels of an image, and the points of GeoJSON.

import { describe } from "../../runtime/errors.js";
import { invalid } from "./invalid.js";
import type { MatrixSource } from "./matrix.js";

/** An `ImageData`, or any object like it, with four bytes for each pixel. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray | readonly number[];
}

/** Its geometry must be a point. */
interface Feature {
  type: string;
  geometry: { type: string; coordinates?: unknown } | null;
}

export type Places = readonly Feature[] | { type: string; features: readonly Feature[] };

export const isImage = (input: unknown): input is Pixels =>
  ["width", "height", "data"].every((name) => name in Object(input)) &&
  !("shape" in Object(input) || "dims" in Object(input));

/** The features of a collection or of an array, if the input is GeoJSON. */
export function featuresOf(input: unknown): readonly Feature[] | undefined {
  if (Array.isArray(input)) return input[0]?.type === "Feature" ? input : undefined;
  const { type, features } = Object(input);
  return type === "FeatureCollection" && Array.isArray(features) ? features : undefined;
}

/** A row of red, green and blue for each pixel. */
export function fromImage({ width, height, data }: Pixels, name: string): MatrixSource {
  const rows = width * height;
  if (![width, height].every((side) => Number.isInteger(side) && side >= 0) || data?.length !== 4 * rows) {
    const image = `${describe(width)}×${describe(height)}`;
    throw invalid(
      `${name}: an image of ${image} needs 4 bytes a pixel (RGBA); ${name}.data has ${describe(data?.length)}`,
    );
  }
  const copyTo: MatrixSource["copyTo"] = (target) => {
    for (let at = 0, to = 0; at < data.length; at++) {
      const byte = data[at];
      if (byte !== (byte & 255)) throw invalid(`${name}: pixel ${at >> 2} must be bytes; received ${describe(byte)}`);
      if (at % 4 < 3) target[to++] = byte;
    }
  };
  return { name, rows, columns: 3, single: true, copyTo };
}

/** Each feature's longitude and latitude. An altitude is left out. */
export const coordinatesOf = (features: readonly Feature[], name: string): number[][] =>
  Array.from(features, (feature, row) => {
    const { type = feature?.geometry, coordinates } = Object(feature?.geometry);
    if (type === "Point" && coordinates?.length > 1) return [coordinates[0], coordinates[1]];
    const received = type === "Point" ? "no coordinates" : describe(type);
    throw invalid(`${name}: feature ${row} must be a Point; received ${received}`);
  });
