// The map of a film: the report's own, with the labels and the centres of one step, and rows that the worker looks up.

import { shareOf } from "../../../plot/axis.js";
import type { Still } from "../../../plot/film.js";
import { legendOf } from "../../../plot/legend.js";
import { type Markup, markup } from "../../../plot/markup.js";
import { all, fill, numberAt, one } from "../../report/page/dom.js";
import { followGestures } from "../../report/page/map/gestures.js";
import { RowMap } from "../../report/page/map/map.js";
import { MOST_CELLS, rowCard } from "../../report/page/row-card.js";
import { groupButton } from "../../report/sections/group-button.js";
import { MAP_HINT, mapElements } from "../../report/sections/map.js";
import type { Picture, Row } from "../settings.js";
import { ask } from "./remote.js";

export class Stage {
  private readonly map: RowMap;
  private still: Still | undefined;
  private group: number | undefined;
  private point: number | undefined;
  /** The last row that was fetched. */
  private known: { point: number; row: Row } | undefined;
  private isFetching = false;

  constructor(
    root: HTMLElement,
    private readonly legend: HTMLElement,
    private readonly picture: Picture,
  ) {
    fill(root, markup`${mapElements()}<figcaption>${picture.notes} ${MAP_HINT}</figcaption>`);
    this.map = new RowMap(one(root, ".map"), { positions: picture.positions }, (point) => this.describe(point));
    followGestures(
      this.map,
      (group, point) => this.select(group, point),
      () => this.select(this.group),
    );
    legend.onclick = (event) => {
      const group = numberAt(event, "group");
      this.select(group === this.group ? undefined : group);
      this.map.reveal();
    };
  }

  show(still: Still): void {
    this.still = still;
    const { entries, rest } = legendOf(still.sizes ?? []);
    const largest = Math.max(...entries.map(({ size }) => size));
    const items = entries.map(
      ({ cluster, size, share }) =>
        markup`<li data-of="${cluster}">${groupButton(cluster, "", size, share, largest)}</li>`,
    );
    fill(this.legend, markup`${items}${rest && markup`<li class="fine">${rest}</li>`}`);
    this.select(entries.some(({ cluster }) => cluster === this.group) ? this.group : undefined, this.point);
  }

  close(): void {
    this.map.close();
  }

  private select(group: number | undefined, point?: number): void {
    const { still, picture } = this;
    Object.assign(this, { group: still && group, point });
    for (const item of all(this.legend, "[data-of]")) {
      one(item, "button").ariaPressed = `${item.classList.toggle("selected", item.dataset.of === `${this.group}`)}`;
    }
    const centres = Array.from(still?.numbers ?? [], (number, centre): [number, number, number] => {
      const [x, y] = picture.ranges.map((range, axis) => shareOf(range, (still as Still).centres[2 * centre + axis]));
      return [x, y, number];
    });
    const { positions } = picture;
    this.map.show({
      positions,
      labels: still?.labels,
      centres: centres.length > 0 ? centres : undefined,
      only: this.group,
      pinned: point,
    });
  }

  private describe(point: number): Markup | undefined {
    if (point !== this.known?.point) return void this.fetchRow(point);
    const { row, cells } = this.known.row;
    return rowCard({
      row,
      group: this.still?.labels[point],
      cells: point === this.point ? cells : cells.slice(0, MOST_CELLS),
      columnCount: cells.length,
    });
  }

  /** Asks for one row at a time, and skips those that the pointer has passed meanwhile. */
  private async fetchRow(point: number): Promise<void> {
    if (this.isFetching) return;
    this.isFetching = true;
    try {
      this.known = { point, row: await ask("row", point) };
    } catch (error) {
      // The data may have been replaced meanwhile, and this picture with it.
      if (this.map.root.isConnected) throw error;
      return;
    } finally {
      this.isFetching = false;
    }
    this.map.pointAt(this.map.pointed);
  }
}
