import { shareOf } from "../../../plot/axis.js";
import type { Still } from "../../../plot/film.js";
import type { Frame } from "../../../plot/frame.js";
import { dotFor, drawCentroids, scatterFrame } from "../../../plot/scatter.js";
import type { Layout } from "../../../plot/view.js";
import { fill, inFrame, partOf } from "./dom.js";
import { Dots } from "./dots.js";
import { Inspector } from "./inspector.js";

/** The points on their axes: a canvas between two layers of SVG, redrawn to fit its box. */
export class Stage {
  private readonly dots: Dots;
  private readonly inspector: Inspector;
  private readonly observer = new ResizeObserver(() => this.arrange());
  private frame: Frame | undefined;
  private still: Still | undefined;
  private only: number | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly layout: Layout,
  ) {
    this.dots = new Dots(partOf(root, "dots"));
    this.inspector = new Inspector(root);
    this.observer.observe(root);
  }

  show(still: Still | undefined): void {
    this.still = still;
    this.inspector.relabel(still?.labels);
    this.paint();
  }

  /** Fades all clusters but one, or none. */
  singleOut(cluster: number | undefined): void {
    if (cluster === this.only) return;
    this.only = cluster;
    this.paint();
  }

  close(): void {
    this.observer.disconnect();
  }

  private async arrange(): Promise<void> {
    const { root, layout } = this;
    const size = { width: root.clientWidth, height: root.clientHeight };
    if (size.width === 0) return;
    const frame = scatterFrame(size, layout);
    const { positions } = layout;
    const [across, up] = frame.ranges;
    const places = new Float32Array(positions.length);
    for (let at = 0; at < places.length; at += 2) {
      places[at] = frame.left + frame.width * shareOf(across, positions[at]);
      places[at + 1] = frame.top + frame.height * (1 - shareOf(up, positions[at + 1]));
    }
    fill(partOf(root, "axes"), inFrame(frame, frame.draw()));
    this.inspector.arrange(places);
    this.frame = frame;
    await this.dots.arrange(size, places, dotFor(places.length / 2, frame));
    this.paint();
  }

  private paint(): void {
    const { frame, still } = this;
    if (!frame) return;
    this.dots.paint(still?.labels, this.only);
    fill(
      partOf(this.root, "centroids"),
      still ? inFrame(frame, drawCentroids(frame, still.centres, still.numbers)) : [],
    );
  }
}
