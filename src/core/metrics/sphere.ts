// Cosine and geographic data become unit vectors, between which the Euclidean distance gives the same nearest centre.
import { degreesOf } from "../../math/circle.js";
import { cellOf, say } from "../../runtime/message.js";
import { invalid } from "../input/invalid.js";
import { badCell } from "../input/matrix.js";
import { EUCLIDEAN, type MetricDefinition } from "./definition.js";

/** The mean radius. */
const EARTH_KILOMETRES = 6371.0088;
const KILOMETRES_PER_DEGREE = (EARTH_KILOMETRES * Math.PI) / 180;

/** 1 − cosine is half the squared chord. */
export const COSINE: MetricDefinition = {
  ...EUCLIDEAN,
  isSquared: false,
  objective: (sum) => sum / 2,
  distance: (chord) => (chord * chord) / 2,
  sphere: {
    refuse: (name, row) => invalid(say`${cellOf(name, row)} must have a direction for "cosine"; it is all zeros`),
    leave: (vector) => vector,
  },
};

/** The objective is in km² of chord, and a distance in km along the surface. */
export const GEOGRAPHIC: MetricDefinition = {
  ...EUCLIDEAN,
  objective: (sum) => sum * EARTH_KILOMETRES * EARTH_KILOMETRES,
  distance: (chord) => 2 * KILOMETRES_PER_DEGREE * degreesOf(chord, Math.sqrt(Math.max(4 - chord * chord, 0))),
  sphere: {
    angles: "longitude and latitude",
    refuse: (name, row, values) =>
      Math.abs(values[1]) > 90
        ? badCell(name, row, 1, "a latitude from -90 to 90 (longitude comes first)", values[1])
        : badCell(name, row, 0, "a longitude from -360 to 360", values[0]),
    leave: ([x, y, z]) => [degreesOf(y, x), degreesOf(z, Math.sqrt(x * x + y * y))],
  },
};
