// Which part of the map is in view. The map is the square from 0 to 1, and the screen is in CSS pixels from the top left.

import type { Range } from "../../../../plot/axis.js";

/** Positions have six digits, so at this zoom they are still finer than a pixel. */
const MOST_ZOOM = 1000;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export class Camera {
  width = 1;
  height = 1;
  zoom = 1;
  private centreX = 0.5;
  private centreY = 0.5;

  /** `aspect` is the map's width over its height, from which it may `stretch` by a factor. With 0 it fills the screen. */
  constructor(
    private readonly aspect: number,
    private readonly stretch: number,
  ) {}

  private get shownAspect(): number {
    const { aspect, stretch, width, height } = this;
    return aspect ? clamp(width / height, aspect / stretch, aspect * stretch) : width / height;
  }

  /** The size of the whole map on the screen. */
  private get spanX(): number {
    return this.zoom * Math.min(this.width, this.height * this.shownAspect);
  }

  private get spanY(): number {
    return this.spanX / this.shownAspect;
  }

  /** Writes the place on the screen of each point. */
  project(x: Float32Array, y: Float32Array, left: Float32Array, top: Float32Array): void {
    const { width, height, centreX, centreY, spanX, spanY } = this;
    for (let point = 0; point < x.length; point++) {
      left[point] = width / 2 + (x[point] - centreX) * spanX;
      top[point] = height / 2 - (y[point] - centreY) * spanY;
    }
  }

  shows(left: number, top: number): boolean {
    return left >= 0 && left <= this.width && top >= 0 && top <= this.height;
  }

  /** The stretch of the map that is in view along each axis. */
  visible(): [x: Range, y: Range] {
    const [across, up] = [this.width / this.spanX / 2, this.height / this.spanY / 2];
    return [
      [this.centreX - across, this.centreX + across],
      [this.centreY - up, this.centreY + up],
    ];
  }

  /** Moves the picture by some pixels, but never out of view. */
  pan(right: number, down: number): void {
    const margin = 0.5 / this.zoom;
    this.centreX = clamp(this.centreX - right / this.spanX, margin, 1 - margin);
    this.centreY = clamp(this.centreY + down / this.spanY, margin, 1 - margin);
  }

  /** Zooms about a place on the screen, which stays where it is. */
  zoomBy(factor: number, left = this.width / 2, top = this.height / 2): void {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, MOST_ZOOM);
    const growth = this.zoom / before - 1;
    this.pan(growth * (this.width / 2 - left), growth * (this.height / 2 - top));
  }
}
