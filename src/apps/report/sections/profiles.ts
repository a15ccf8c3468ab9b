// A card for each group: what sets it apart, against all rows, and its most typical rows.

import { mean, sum } from "../../../math/statistics.js";
import { type Markup, markup } from "../../../plot/markup.js";
import { colorOf } from "../../../plot/palette.js";
import { countOf, formatCount, formatPercent, shorten } from "../../../plot/text.js";
import { parseTime } from "../../../tables/cells/dates.js";
import type { CategoryTrait, ClusterProfile, Trait } from "../../../tables/profile/types.js";
import type { Column } from "../../../tables/recognize/recognize.js";
import { cellOf } from "../cells.js";
import { type Histograms, isMeasured } from "../histograms.js";
import { countGroups, type Level, type Separation } from "../levels.js";
import { formatCell, formatSummary, formatTime } from "../scale.js";
import { badge } from "../symbols.js";
import { chooseTotals, describeBase, describeRule, describeTotals } from "../traits.js";
import { bar, columnChart } from "./charts.js";
import { curveFigures } from "./curves.js";

/** A level with all that its sections show. */
export interface LevelView extends Level, Separation {
  main: Level;
  silhouette: number | undefined;
  sourceRow(row: number): number;
  /** The columns worth showing, the most wanted first. */
  ranked: Column[];
  histogramsOf(column: string): Histograms;
}

/** One row of charts. */
const OPEN_TRAITS = 4;
const TABLE_COLUMNS = 7;
/** With more groups than this, typical rows are folded away unless there is little else to show. */
const MOST_UNFOLDED = 8;
/** The share from which a neighbouring group, or a source among the main groups, is worth naming. */
const NOTABLE = 0.05;
const LONGEST_LABEL = 80;

export const formatTypical = (value: number | string, { extent }: Histograms): string =>
  typeof value === "number"
    ? formatSummary(value, extent)
    : parseTime(value) >= 0
      ? value.slice(0, 5)
      : formatTime(Date.parse(value), extent);

/** A long name may break after an underscore or a dot. */
export const columnHeading = (name: string): Markup =>
  markup`<th>${shorten(name, LONGEST_LABEL)
    .split(/(?<=[_.])/)
    .map((part) => markup`${part}<wbr>`)}</th>`;

const categoryChart = ({ share, overallShare }: CategoryTrait, group: number): Markup =>
  markup`<div class="shares"><span>Group</span>${bar(share, colorOf(group))}<b>${formatPercent(share)}</b>
    <span>All rows</span>${bar(overallShare)}<span>${formatPercent(overallShare)}</span></div>`;

function traitFigure(view: LevelView, trait: Trait, group: number): Markup {
  const base = describeBase(trait, view.profiles[group].size);
  const heading = markup`<h4>${shorten(trait.label, LONGEST_LABEL)}</h4>`;
  if (trait.kind === "category")
    return markup`<figure>${heading}${categoryChart(trait, group)}${base && markup`<p class="fine">shares${base}</p>`}</figure>`;
  const histograms = view.histogramsOf(trait.column);
  const [typical, overall, low, high] = [trait.typical, trait.overall, ...trait.range].map((value) =>
    formatTypical(value, histograms),
  );
  const median =
    trait.kind === "date"
      ? Date.parse(trait.typical)
      : trait.kind === "time"
        ? parseTime(trait.typical)
        : trait.typical;
  return markup`<figure>${heading}<p><b>${typical}</b>${trait.statistic === "mean" && " on average,"} against ${overall} overall</p>
    ${columnChart(histograms, { number: group, color: colorOf(group), median })}
    <p class="fine">middle half ${low === high ? low : `${low} to ${high}`}${base}${histograms.scale.knee > 0 && " · log scale"}</p></figure>`;
}

function typicalTable({ ranked, sourceRow }: LevelView, { typicalRows, traits }: ClusterProfile): Markup {
  const own = traits.slice(0, OPEN_TRAITS).flatMap(({ column }) => ranked.find(({ name }) => name === column) ?? []);
  const naming = ranked.slice(0, 2).filter(({ kind }) => kind === "identifier" || kind === "text");
  const columns = [...new Set([...naming, ...own, ...ranked])].slice(0, TABLE_COLUMNS);
  const link = (row: number): Markup =>
    markup`<a href="#map" data-row="${sourceRow(row)}">${formatCount(sourceRow(row) + 1)}</a>`;
  if (!columns.length) return markup`<p class="rows">${typicalRows.map(link)}</p>`;
  const cell = (column: Column, row: number): Markup => {
    const value = cellOf(column, row);
    return markup`<td class="${column.kind}">${typeof value === "number" ? formatCell(value) : (value ?? "–")}</td>`;
  };
  return markup`<div class="scroll"><table>
    <tr><th>Row</th>${columns.map(({ name }) => columnHeading(name))}</tr>
    ${typicalRows.map((row) => markup`<tr><td>${link(row)}</td>${columns.map((column) => cell(column, row))}</tr>`)}</table></div>`;
}

/** The groups that hold a notable share of some counts, the largest first. */
function notable(counts: Map<number, number>): [group: number, share: number][] {
  const total = sum(counts.values());
  return [...counts]
    .map(([group, count]): [number, number] => [group, count / total])
    .filter(([, share]) => share >= NOTABLE)
    .sort((first, second) => second[1] - first[1] || first[0] - second[0]);
}

/** How firm a group is, what it borders on, and at another level what it is made of. */
function facts({ contacts, strength, isMain, main }: LevelView, group: number, rows: number[]): Markup[] {
  const list = (shares: [number, number][]): Markup[] =>
    shares.slice(0, 4).map(([other, share]) => markup` <span>${badge(other)} ${formatPercent(share)}</span>`);
  const sources = new Map<number, number>();
  if (!isMain) for (const row of rows) sources.set(main.labels[row], (sources.get(main.labels[row]) ?? 0) + 1);
  const borders = notable(contacts[group]).filter(([other]) => other !== group);
  return [
    strength && markup`<li>Mean strength ${mean(rows.map((row) => strength[row])).toFixed(2)}</li>`,
    borders.length > 0 && markup`<li>Neighbours in other groups:${list(borders)}</li>`,
    notable(sources).length > 0 && markup`<li>From the main groups:${list(notable(sources))}</li>`,
  ].filter((fact) => !!fact);
}

/** With one group there is nothing to compare, so the columns are shown as they are. */
function wholeFigures({ ranked, histogramsOf }: LevelView): Markup[] {
  const columns = ranked.filter(isMeasured).slice(0, 2 * OPEN_TRAITS);
  return columns.map(({ name }) => {
    const histograms = histogramsOf(name);
    return markup`<figure><h4>${shorten(name, LONGEST_LABEL)}</h4>${columnChart(histograms)}${histograms.scale.knee > 0 && markup`<p class="fine">log scale</p>`}</figure>`;
  });
}

function card(view: LevelView, group: number, rows: number[], totals: string[]): Markup {
  const profile = view.profiles[group];
  const { name, size, share, traits, words, rule } = profile;
  const isWhole = size === view.labels.length;
  const figures = [
    ...curveFigures(view.profiles, group),
    ...(isWhole ? wholeFigures(view) : traits.map((trait) => traitFigure(view, trait, group))),
  ];
  const folded = isWhole ? [] : figures.splice(OPEN_TRAITS);
  const isOpen = view.listed.length <= MOST_UNFOLDED || !figures.length;
  const isSilent = !isWhole && !traits.length && !words.length && view.ranked.length > 0;
  return markup`<article data-card="${group}" tabindex="-1">
    <header><h3>${badge(group)} <bdi>${shorten(name, 4 * LONGEST_LABEL)}</bdi></h3>
    <p>${countOf(size, "row")} · ${[formatPercent(share), ...describeTotals(profile, totals)].join(" · ")}</p><a class="scripted" href="#map" data-show="${group}">Show on map</a></header>
    ${!!rule?.conditions.length && markup`<p class="rule"><b>Rule</b> <bdi>${rule.text}</bdi> <span class="fine">It ${describeRule(rule)}.</span></p>`}
    <div class="summary">${words.length > 0 && markup`<ul class="words" aria-label="Telling words">${words.map((word) => markup`<li>${shorten(word, LONGEST_LABEL)}</li>`)}</ul>`}
    ${figures.length > 0 && markup`<div class="traits">${figures}</div>`}${isSilent && markup`<p class="fine">No single column sets this group apart.</p>`}
    <ul class="facts">${facts(view, group, rows)}</ul></div>
    ${folded.length > 0 && markup`<details><summary>${countOf(folded.length, "more trait")}</summary><div class="traits">${folded}</div></details>`}
    <details${isOpen && " open"}><summary>Typical rows</summary>${typicalTable(view, profile)}</details></article>`;
}

export function profilesSection(view: LevelView): Markup | false {
  const { labels, listed, profiles } = view;
  const members = new Map(listed.map((group): [number, number[]] => [group, []]));
  for (let row = 0; row < labels.length; row++) members.get(labels[row])?.push(row);
  const hasCharts = profiles.some(({ traits }) => traits.some(({ kind }) => kind !== "category"));
  const totals = countGroups(view) > 1 ? chooseTotals(profiles) : [];
  const filled = countGroups(view);
  return (
    listed.length > 0 &&
    markup`<section><h2>Profiles</h2><p class="lead">
    ${hasCharts && "The outline is the group and the grey is all rows, each drawn to its own height. The figures and the dot are medians, unless they say otherwise. "}
    Row 1 is the first row of data.
    ${listed.length < filled && `The ${listed.length} largest of the ${countOf(filled, "group")} are shown.`}</p>
    <div class="cards${view.ranked.length ? "" : " brief"}">${[...members].map(([group, rows]) => card(view, group, rows, totals))}</div></section>`
  );
}
