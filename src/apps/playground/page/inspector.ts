// Shows the row of the point under the pointer, or of the one that the arrow keys have reached.
import { markup } from "../../../plot/markup.js";
import { formatCount, shorten } from "../../../plot/text.js";
import type { Row } from "../settings.js";
import { fill, partOf } from "./dom.js";
import { ask } from "./remote.js";

/** In pixels: how near the pointer must be, how far a key leaps with Shift, and the card's distance from its point. */
const REACH = 16;
const LEAP = 48;
const GAP = 14;
const MOST_CELLS = 12;
const DIRECTIONS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Inspector {
  private readonly card: HTMLElement;
  private readonly marker: HTMLElement;
  private places: Float32Array = new Float32Array();
  private labels: Int32Array | undefined;
  /** The point in question, or -1, and the last row that was fetched. */
  private point = -1;
  private known: { point: number; row: Row } | undefined;
  private fetching = false;

  constructor(private readonly root: HTMLElement) {
    this.card = partOf(root, "card");
    this.marker = partOf(root, "marker");
    root.tabIndex = 0;
    const onPointer = ({ offsetX, offsetY }: PointerEvent): void => this.select(this.nearest(offsetX, offsetY, REACH));
    root.addEventListener("pointermove", onPointer);
    root.addEventListener("pointerdown", onPointer);
    // A finger leaves as soon as it is lifted.
    root.addEventListener("pointerleave", ({ pointerType }) => pointerType !== "touch" && this.select(-1));
    root.addEventListener("blur", () => this.select(-1));
    root.addEventListener("keydown", (event) => this.onKey(event));
  }

  /** Takes each point's x and y within the root. */
  arrange(places: Float32Array): void {
    this.places = places;
    this.draw();
  }

  relabel(labels: Int32Array | undefined): void {
    this.labels = labels;
    this.draw();
  }

  private onKey(event: KeyboardEvent): void {
    const { places, point, root } = this;
    const direction = DIRECTIONS[event.key];
    if (event.key === "Escape") this.select(-1);
    if (!direction) return;
    event.preventDefault();
    const leap = event.shiftKey ? LEAP : 0;
    const next =
      point < 0
        ? this.nearest(root.clientWidth / 2, root.clientHeight / 2)
        : this.nearest(
            places[2 * point] + leap * direction[0],
            places[2 * point + 1] + leap * direction[1],
            Infinity,
            direction,
          );
    if (next >= 0) this.select(next);
  }

  /** The nearest point within reach, or -1. With a direction, only the quarter that lies that way is searched. */
  private nearest(x: number, y: number, reach = Infinity, direction?: [x: number, y: number]): number {
    const { places } = this;
    let [best, least] = [-1, reach * reach];
    for (let point = 0; point < places.length / 2; point++) {
      const across = places[2 * point] - x;
      const down = places[2 * point + 1] - y;
      const squared = across * across + down * down;
      if (squared >= least) continue;
      const along = direction ? across * direction[0] + down * direction[1] : Infinity;
      if (along > 0 && 2 * along * along >= squared) [best, least] = [point, squared];
    }
    return best;
  }

  private select(point: number): void {
    if (point === this.point) return;
    this.point = point;
    this.draw();
    this.fetchRow();
  }

  /** Asks for one row at a time, and skips those that the pointer has passed meanwhile. */
  private async fetchRow(): Promise<void> {
    if (this.fetching) return;
    this.fetching = true;
    try {
      while (this.point >= 0 && this.point !== this.known?.point) {
        this.known = { point: this.point, row: await ask("row", this.point) };
        this.draw();
      }
    } catch (error) {
      // The data may have been replaced meanwhile, and this picture with it.
      if (this.root.isConnected) throw error;
    } finally {
      this.fetching = false;
    }
  }

  private draw(): void {
    const { card, marker, point, known, root } = this;
    marker.hidden = point < 0;
    card.hidden = point !== known?.point;
    if (point < 0) return;
    const [x, y] = [this.places[2 * point], this.places[2 * point + 1]];
    Object.assign(marker.style, { left: `${x}px`, top: `${y}px` });
    if (point !== known?.point) return;

    const { number, cells } = known.row;
    const lines = cells
      .slice(0, MOST_CELLS)
      .map(([name, text]) => markup`<dt>${shorten(name, 32)}</dt><dd>${shorten(text, 80)}</dd>`);
    const more = cells.length > MOST_CELLS && markup`<small>and ${formatCount(cells.length - MOST_CELLS)} more</small>`;
    const label = this.labels?.[point];
    const cluster = label !== undefined && (label < 0 ? " · noise" : ` · cluster ${label}`);
    fill(card, markup`<b>Row ${formatCount(number)}${cluster}</b><dl>${lines}</dl>${more}`);
    const beside = (at: number, length: number, room: number): string =>
      `${Math.max(0, at + GAP + length <= room ? at + GAP : at - GAP - length)}px`;
    card.style.left = beside(x, card.offsetWidth, root.clientWidth);
    card.style.top = beside(y, card.offsetHeight, root.clientHeight);
  }
}
