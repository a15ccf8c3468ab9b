// Paints the points by copying a small picture of each one's shape into an image, many times faster than filling paths.

import { channelsOf } from "../../../../plot/palette.js";
import { groupColor } from "../../colors.js";
import { shapeOf, UNGROUPED } from "../../symbols.js";

/** The pixels that a shape covers, as offsets in the image from its centre, and how much of each, out of 256. */
interface Stamp {
  offsets: Int32Array;
  alphas: Int32Array;
}

export interface Scene {
  /** Each point's place on the screen, in CSS pixels. */
  left: Float32Array;
  top: Float32Array;
  /** The points in view, in the order in which they are painted. */
  shown: Int32Array;
  labels: ArrayLike<number>;
  /** The group that is singled out, if any. */
  only: number | undefined;
}

/** Finer screens get no more pixels than this for each CSS pixel. */
const MOST_DENSITY = 2;
/** Marks shrink as they crowd, so that together they would cover this share of the map, within these radii. */
const COVERAGE = 0.1;
const [LEAST_RADIUS, MOST_RADIUS] = [0.9, 4.5];
/** The radius at which the shapes are defined. */
const SHAPE_RADIUS = 4;
/** Any less would take the lightest colours below a contrast of 3:1. */
const OPACITY = 0.97;
/** The opacity, out of 255, that takes two marks to reach. */
const SOLID = 230;
/** Points outside the group that is singled out are this grey, whose opacity does not add up: one mark makes it `solid`. */
const FADED = { color: 0x9c928b, opacity: 0.28, solid: 58 };

function makeStamp(shape: string, radius: number, reach: number, imageWidth: number): Stamp {
  const side = 2 * reach + 1;
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.setTransform(radius / SHAPE_RADIUS, 0, 0, radius / SHAPE_RADIUS, side / 2, side / 2);
  context.fill(new Path2D(shape));
  const { data } = context.getImageData(0, 0, side, side);
  const covered = Int32Array.from({ length: side * side }, (_, pixel) => pixel).filter(
    (pixel) => data[4 * pixel + 3] > 16,
  );
  return {
    offsets: covered.map((pixel) => (Math.floor(pixel / side) - reach) * imageWidth + (pixel % side) - reach),
    alphas: covered.map((pixel) => OPACITY * data[4 * pixel + 3]),
  };
}

/** Lays a colour over pixels whose channels are not multiplied by their opacity, as a canvas's image is. */
function paintStamp(pixels: Int32Array, centre: number, { offsets, alphas }: Stamp, color: number): void {
  for (let at = 0; at < offsets.length; at++) {
    const under = pixels[centre + offsets[at]];
    const alpha = alphas[at] + (((under >>> 24) * (256 - alphas[at])) >> 8);
    const share = ((alphas[at] << 8) / alpha) | 0;
    const redBlue = (Math.imul(color & 0xff00ff, share) + Math.imul(under & 0xff00ff, 256 - share)) >>> 8;
    const green = ((color & 0xff00) * share + (under & 0xff00) * (256 - share)) >>> 8;
    pixels[centre + offsets[at]] = (alpha << 24) | (redBlue & 0xff00ff) | (green & 0xff00);
  }
}

function paintFaded(pixels: Int32Array, centre: number, { offsets, alphas }: Stamp): void {
  for (let at = 0; at < offsets.length; at++) {
    const alpha = Math.max(pixels[centre + offsets[at]] >>> 24, FADED.opacity * alphas[at]);
    pixels[centre + offsets[at]] = (alpha << 24) | FADED.color;
  }
}

export class Marks {
  private image = new ImageData(1, 1);

  constructor(private readonly canvas: HTMLCanvasElement) {}

  /** `least` is the fewest pixels for each CSS pixel, since paper is finer than the screen. */
  paint(
    width: number,
    height: number,
    { left, top, shown, labels, only }: Scene,
    least: number,
    isDark: boolean,
  ): void {
    const density = Math.min(Math.max(devicePixelRatio, least), MOST_DENSITY);
    const fitting = Math.sqrt((COVERAGE * width * height) / (Math.PI * shown.length));
    const radius = density * Math.min(Math.max(fitting, LEAST_RADIUS), MOST_RADIUS);
    const isCrowded = fitting < 2 * LEAST_RADIUS;
    // The image has a margin, so that no stamp needs clipping.
    const margin = Math.ceil(1.5 * density * MOST_RADIUS) + 1;
    const [columns, rows] = [width, height].map((length) => Math.ceil(density * length));
    const stride = columns + 2 * margin;
    if (this.image.width !== stride || this.image.height !== rows + 2 * margin) {
      this.image = new ImageData(stride, rows + 2 * margin);
      Object.assign(this.canvas, { width: columns, height: rows });
    }
    const pixels = new Int32Array(this.image.data.buffer).fill(0);
    const centreOf = (point: number): number =>
      (Math.floor(density * top[point]) + margin) * stride + Math.floor(density * left[point]) + margin;
    const stamps = new Map<string, Stamp>();
    const styles: { stamp: Stamp; color: number }[] = [];
    const styleOf = (group: number): (typeof styles)[number] => {
      const shape = shapeOf(group);
      if (!stamps.has(shape)) stamps.set(shape, makeStamp(shape, radius, margin - 1, stride));
      const [red, green, blue] = channelsOf(groupColor(group, isDark));
      styles[group - UNGROUPED] = { stamp: stamps.get(shape) as Stamp, color: red | (green << 8) | (blue << 16) };
      return styles[group - UNGROUPED];
    };
    for (const isFaded of only === undefined ? [false] : [true, false]) {
      for (let at = 0; at < shown.length; at++) {
        const point = shown[at];
        const group = labels[point];
        if (isFaded !== (only !== undefined && group !== only)) continue;
        const { stamp, color } = styles[group - UNGROUPED] ?? styleOf(group);
        const centre = centreOf(point);
        // In a crowd most marks fall where the image is solid already, and would hardly change it.
        if (isCrowded && pixels[centre] >>> 24 >= (isFaded ? FADED.solid : SOLID)) continue;
        if (isFaded) paintFaded(pixels, centre, stamp);
        else paintStamp(pixels, centre, stamp, color);
      }
    }
    this.canvas.getContext("2d")?.putImageData(this.image, -margin, -margin);
  }
}
