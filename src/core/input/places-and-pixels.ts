// Data that says what its numbers are: the pixels of an image, and the points of GeoJSON.

import { describe } from "../../runtime/errors.js";
import { invalid } from "./invalid.js";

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

/** Each feature's longitude and latitude. An altitude is left out. */
export const coordinatesOf = (features: readonly Feature[], name: string): number[][] =>
  Array.from(features, (feature, row) => {
    const { type = feature?.geometry, coordinates } = Object(feature?.geometry);
    if (type === "Point" && coordinates?.length > 1) return [coordinates[0], coordinates[1]];
    const received = type === "Point" ? "no coordinates" : describe(type);
    throw invalid(`${name}: feature ${row} must be a Point; received ${received}`);
  });
