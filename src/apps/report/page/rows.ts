// The rows that a report carries: their map, the search among them, and the list that is made of them.

import { type Markup, markup } from "../../../plot/markup.js";
import { countOf, formatCount, shorten } from "../../../plot/text.js";
import { listFile } from "../lists.js";
import type { Payload } from "../payload.js";
import { showCell } from "../scale.js";
import { badge, NOISE_NAME } from "../symbols.js";
import { fill, numberAt, one } from "./dom.js";
import { followGestures } from "./map/gestures.js";
import { RowMap, type Showing } from "./map/map.js";
import { MOST_CELLS, rowCard } from "./row-card.js";
import { type Match, rowFinder } from "./search.js";
import { keyOf, type State } from "./state.js";

export interface NamedGroup {
  name: string;
  rows: Set<number>;
}

const MOST_MATCHES = 6;
/** Two groups are one if they share this part of the larger. */
const SAME_GROUP = 0.8;

export async function readPayload(root: HTMLElement): Promise<Payload | undefined> {
  const packed = one(root, "#payload")?.textContent;
  if (!packed) return undefined;
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

export class CarriedRows {
  readonly map: RowMap;
  private matches: Match[] | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly payload: Payload,
    private state: State,
    private readonly update: (change: Partial<State>) => void,
  ) {
    this.map = new RowMap(one(root, ".map"), this.showing(), (point) => this.describe(point));
    followGestures(
      this.map,
      (group, point) => update({ group, point }),
      () => update({ point: undefined }),
    );
    if (payload.columns.length > 0) this.followSearch();
  }

  /** `only` is a group to single out for the moment, in place of the selected one. */
  show(state: State, only = state.group): void {
    const isRegrouped = state.level !== this.state.level || state.names !== this.state.names;
    this.state = state;
    this.map.show({ ...this.showing(), only });
    if (isRegrouped && this.matches) this.showMatches();
  }

  /** What shows a row of the data. */
  choiceOfRow(row: number): Partial<State> {
    const point = this.payload.rows.indexOf(row);
    return { point, group: this.payload.levels[this.state.level].labels[point] };
  }

  /** The selected group at another level: that of the row that is shown, or else the one that has most of its rows. */
  groupAt(level: number): number | undefined {
    const { group, point } = this.state;
    const [from, to] = [this.state.level, level].map((each) => this.payload.levels[each].labels);
    if (group === undefined || point !== undefined) return to[point ?? -1];
    const counts = new Map<number, number>();
    for (const [each, label] of from.entries())
      if (label === group) counts.set(to[each], (counts.get(to[each]) ?? 0) + 1);
    return [...counts].sort((first, second) => second[1] - first[1])[0]?.[0];
  }

  /** The rows of one group, or of all, in the order of the data. */
  list(name: string, group: number | undefined): File {
    const { rows, columns, levels } = this.payload;
    const [{ labels }, names] = [levels[this.state.level], this.names()];
    const lines = [...rows.keys()]
      .filter((point) => (group ?? labels[point]) === labels[point])
      .sort((first, second) => rows[first] - rows[second])
      .map((point) => [
        ...columns.map(({ values }) => values[point]),
        labels[point],
        names[labels[point]] ?? NOISE_NAME,
        rows[point] + 1,
      ]);
    return listFile(name, columns, ["label", "group", "row"], lines);
  }

  /** The groups that were given names at the level that is shown, each with its rows. */
  namedGroups(): NamedGroup[] {
    const { level, names } = this.state;
    return this.members().flatMap((rows, group) => {
      const name = names.get(keyOf(level, group));
      return name === undefined ? [] : { name, rows: new Set(rows) };
    });
  }

  /** Gives each name to the group, at any level, that has nearly the same rows. */
  namesFrom(named: NamedGroup[]): State["names"] {
    const names = new Map<string, string>();
    for (const level of named.length > 0 ? this.payload.levels.keys() : []) {
      this.members(level).forEach((own, group) => {
        const same = named.find(
          ({ rows }) => own.filter((row) => rows.has(row)).length >= SAME_GROUP * Math.max(own.length, rows.size),
        );
        if (same) names.set(keyOf(level, group), same.name);
      });
    }
    return names;
  }

  private members(level = this.state.level): number[][] {
    const { labels, names } = this.payload.levels[level];
    const members = names.map((): number[] => []);
    for (const [point, row] of this.payload.rows.entries()) members[labels[point]]?.push(row);
    return members;
  }

  private names(): string[] {
    const { level, names } = this.state;
    return this.payload.levels[level].names.map((name, group) => names.get(keyOf(level, group)) ?? name);
  }

  private showing(): Showing {
    const { payload, state } = this;
    const positions = (state.view > 0 && payload.otherView) || payload;
    return { positions, labels: payload.levels[state.level].labels, names: this.names(), pinned: state.point };
  }

  private describe(point: number): Markup {
    const { rows, columns, strength, main } = this.payload;
    const group = this.map.groupOf(point);
    return rowCard({
      row: rows[point],
      group,
      name: this.names()[group],
      strength: this.state.level === main && group >= 0 ? strength?.[point] : undefined,
      cells: columns
        .filter(({ rank }) => rank < MOST_CELLS || point === this.state.point)
        .map(({ name, values }) => [name, showCell(values[point])]),
      columnCount: columns.length,
    });
  }

  private followSearch(): void {
    const { columns, rows } = this.payload;
    const find = rowFinder(columns, rows);
    const input = one<HTMLInputElement>(this.root, ".search input");
    const choose = (point: number | undefined): void => {
      if (point === undefined) return;
      this.matches = undefined;
      this.showMatches();
      this.update(this.choiceOfRow(rows[point]));
    };
    input.oninput = input.onclick = () => {
      this.matches = input.value.trim() ? find(input.value) : undefined;
      this.showMatches();
    };
    input.onkeydown = ({ key }) => key !== "Enter" || choose(find(input.value)[0]?.point);
    // A press on a match must not take the focus, since some browsers would give it to nothing.
    one(this.root, ".matches").onmousedown = (event) => event.preventDefault();
    one(this.root, ".search").addEventListener("focusout", ({ currentTarget, relatedTarget }) => {
      if ((currentTarget as Element).contains(relatedTarget as Node)) return;
      this.matches = undefined;
      this.showMatches();
    });
    one(this.root, ".matches").onclick = (event) => {
      const point = numberAt(event, "point");
      this.map.plot.focus({ preventScroll: true });
      choose(point);
    };
  }

  private showMatches(): void {
    const { matches, payload } = this;
    const [{ labels }, names] = [payload.levels[this.state.level], this.names()];
    const line = ({ point, column }: Match): Markup =>
      markup`<button type="button" data-point="${point}"><b><bdi>${shorten(showCell(column.values[point]), 60)}</bdi></b>
        <small>${shorten(column.name, 30)}, row ${formatCount(payload.rows[point] + 1)}</small>
        <span>${badge(labels[point])} <bdi>${shorten(names[labels[point]] ?? NOISE_NAME, 60)}</bdi></span></button>`;
    const count = matches?.length ? `Found ${countOf(matches.length, "row")}` : "No row has that";
    fill(
      one(this.root, ".matches"),
      matches ? markup`<p class="fine">${count}</p>${matches.slice(0, MOST_MATCHES).map(line)}` : [],
    );
  }
}
