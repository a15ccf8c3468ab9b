// The whole page. All but the map is plain HTML, so it can be read where scripts are blocked.

import { Markup, markup } from "../../../plot/markup.js";
import { countOf, formatCount } from "../../../plot/text.js";
import { messagesOf } from "../../../runtime/message.js";
import { SCRIPT } from "../generated/script.js";
import { STYLE } from "../generated/style.js";
import { countGroups } from "../levels.js";
import type { Subject } from "../subject.js";
import type { ReportInput } from "../types.js";
import { certaintyFigures, verdictLine } from "./certainty.js";
import { columnsSection, withCode } from "./columns.js";
import { comparisonSection, groupList } from "./groups.js";
import { type LevelView, profilesSection } from "./profiles.js";

export interface Contents {
  subject: Subject;
  levels: LevelView[];
  /** The number of neighbours on which the levels were judged. */
  neighbors: number;
  mapNotes: string[];
  /** The script's `Payload`, as gzipped JSON in base64. */
  payload: string;
}

/** Nothing may be fetched or sent, and only the page's own script and styles apply. */
const POLICY = `default-src 'none'; script-src '${SCRIPT.hash}'; style-src '${STYLE.hash}'; base-uri 'none'; form-action 'none'`;

function headline(level: LevelView): string {
  const [count, { labels }] = [countGroups(level), level];
  return `${count ? countOf(count, "group") : "No groups"} in ${countOf(labels.length, "row")}`;
}

function levelSwitch(levels: LevelView[]): Markup {
  const option = (level: LevelView, index: number): Markup =>
    markup`<label><input type="radio" name="level" value="${index}" autocomplete="off"${level.isMain && " checked"}>
      <span>${formatCount(countGroups(level))}${level.isMain && markup` <small>main</small>`}</span></label>`;
  return markup`<div class="levels scripted" role="radiogroup" aria-label="Number of groups"><span>Groups</span>${levels.map(option)}</div>`;
}

const mapFigure = (notes: string[]): Markup => markup`<figure class="map">
  <div id="map" class="scripted"><div id="plot" tabindex="0" role="application" aria-label="Map of the rows. Arrow keys move between rows, Enter selects a row's group, plus and minus zoom.">
  <canvas></canvas><svg id="axes" aria-hidden="true"></svg><div id="names" aria-hidden="true"></div><div id="ring" hidden></div></div>
  <div id="tip" role="status" hidden></div></div>
  <div class="zoom scripted"><button type="button" id="zoom-in" aria-label="Zoom in">+</button><button type="button" id="zoom-out" aria-label="Zoom out">−</button><button type="button" id="zoom-reset" aria-label="Show the whole map">⤢</button></div>
  <p class="unscripted">The map is drawn by a script, which has not run. Open this file in a browser to see it.</p>
  <figcaption>${notes.join(" ")} <span class="scripted">Point at a mark to see its row, and click to select its group. Pinch, double-click or Ctrl-scroll to zoom.</span></figcaption></figure>`;

export function writeDocument(input: ReportInput, { subject, levels, neighbors, mapNotes, payload }: Contents): string {
  const { title, result } = input;
  const { warnings = [] } = result;
  const byLevel = (draw: (level: LevelView) => Markup): Markup[] =>
    levels.map((level, index) => markup`<div data-level="${index}"${!level.isMain && " hidden"}>${draw(level)}</div>`);
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <style>${new Markup(STYLE.text)}</style>
    </head>
    <body>
    <header class="top"><div><p class="title">${title}</p>${byLevel((level) => markup`<h1>${headline(level)}</h1>`)}${verdictLine(result)}</div>
    ${levels.length > 1 && levelSwitch(levels)}</header>
    <main>
    ${warnings.length > 0 && markup`<ul class="warnings" aria-label="Warnings">${messagesOf(warnings).map((warning) => markup`<li>${withCode(warning)}</li>`)}</ul>`}
    <div class="overview">${mapFigure(mapNotes)}<aside>${byLevel(groupList)}</aside></div>
    ${byLevel((level) => markup`${comparisonSection(level)}${profilesSection(level)}`)}
    <section id="certainty"><h2>How sure is this?</h2>${verdictLine(result)}${byLevel((level) => certaintyFigures(level, neighbors))}</section>
    ${columnsSection(subject)}
    </main>
    <footer>Made by Partita. This file holds cells of the data, so share it as you would the data.</footer>
    <script type="text/plain" id="payload">${new Markup(payload)}</script>
    <script>${new Markup(SCRIPT.text)}</script>
    </body>
    </html>\n`.text;
}
