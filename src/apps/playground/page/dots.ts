// Paints the points. They never move, so which point owns which pixel is worked out once for each size of the canvas,
// and a step of a run only recolours those pixels: its cost does not grow with the number of points.
import { channelsOf, colorOf, PALETTE } from "../../../plot/palette.js";

/** Finer screens get no more pixels than this for each CSS pixel. */
const MOST_DENSITY = 2;
/** The share of its opacity that a point keeps while another cluster is singled out, as a right shift. */
const FADE = 3;
/** After placing this many points, a few milliseconds of work, the page gets a turn. */
const POINTS_PER_TURN = 10_000;

/** Colours as the canvas stores them, with no opacity. Entry 0 is for points that have no cluster. */
const PACKED = Uint32Array.from({ length: PALETTE.length + 1 }, (_, index) => {
  const [red, green, blue] = channelsOf(colorOf(index - 1));
  return red | (green << 8) | (blue << 16);
});

/** For each pixel, the point on top and the opacity that all points there add up to. */
interface Coverage {
  image: ImageData;
  owners: Int32Array;
  opacities: Uint8Array;
}

interface Dot {
  radius: number;
  opacity: number;
}

function cover(
  { image: { width, height }, owners, opacities }: Coverage,
  places: Float32Array,
  first: number,
  dot: Dot,
  density: number,
): void {
  const reach = density * dot.radius + 0.5;
  const end = Math.min(first + POINTS_PER_TURN, places.length / 2);
  for (let point = first; point < end; point++) {
    const x = density * places[2 * point] - 0.5;
    const y = density * places[2 * point + 1] - 0.5;
    for (let row = Math.max(0, Math.ceil(y - reach)); row < y + reach && row < height; row++) {
      for (let column = Math.max(0, Math.ceil(x - reach)); column < x + reach && column < width; column++) {
        const share = Math.min(1, reach - Math.sqrt((column - x) * (column - x) + (row - y) * (row - y)));
        if (share <= 0) continue;
        const pixel = row * width + column;
        if (share > 0.5 || opacities[pixel] === 0) owners[pixel] = point;
        opacities[pixel] += (255 - opacities[pixel]) * share * dot.opacity;
      }
    }
  }
}

export class Dots {
  private coverage: Coverage | undefined;
  private arrangements = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {}

  /** `places` holds each point's x and y on the canvas. All lengths are in CSS pixels. A later call overtakes it. */
  async arrange(size: { width: number; height: number }, places: Float32Array, dot: Dot): Promise<void> {
    const arrangement = ++this.arrangements;
    const density = Math.min(devicePixelRatio, MOST_DENSITY);
    const [width, height] = [size.width, size.height].map((length) => Math.max(1, Math.round(density * length)));
    const coverage = {
      image: new ImageData(width, height),
      owners: new Int32Array(width * height),
      opacities: new Uint8Array(width * height),
    };
    Object.assign(this.canvas.style, { width: `${size.width}px`, height: `${size.height}px` });
    for (let first = 0; first < places.length / 2; first += POINTS_PER_TURN) {
      if (first > 0) await new Promise((resolve) => setTimeout(resolve));
      if (arrangement !== this.arrangements) return;
      cover(coverage, places, first, dot, density);
    }
    Object.assign(this.canvas, { width, height });
    this.coverage = coverage;
  }

  /** Without labels the points are grey. With `only`, all other clusters fade. */
  paint(labels: Int32Array | undefined, only: number | undefined): void {
    if (!this.coverage) return;
    const { image, owners, opacities } = this.coverage;
    const pixels = new Uint32Array(image.data.buffer);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      if (opacities[pixel] === 0) continue;
      const cluster = labels ? labels[owners[pixel]] : -1;
      const opacity = only === undefined || only === cluster ? opacities[pixel] : opacities[pixel] >> FADE;
      pixels[pixel] = PACKED[(cluster % PALETTE.length) + 1] | (opacity << 24);
    }
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
