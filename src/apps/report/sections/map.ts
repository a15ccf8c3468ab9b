// The elements of a map, which `RowMap` brings to life.

import { type Markup, markup } from "../../../plot/markup.js";

export const MAP_HINT =
  "Point at a mark to see its row, and click to select its group. Pinch, double-click or Ctrl-scroll to zoom.";

const KEYS = "Arrow keys move between rows, Enter selects a row's group, plus and minus zoom.";

export const mapElements = (): Markup => markup`<div class="map">
  <div class="frame"><div class="plot" tabindex="0" role="application" aria-label="Map of the rows. ${KEYS}">
  <svg class="axes" aria-hidden="true"></svg><canvas></canvas><div class="tags" aria-hidden="true"></div><div class="ring" hidden></div>
  <p class="keys" aria-hidden="true">${KEYS}</p></div></div>
  <div class="zoom"><button type="button" data-zoom="2" aria-label="Zoom in">+</button><button type="button" data-zoom="0.5" aria-label="Zoom out">−</button><button type="button" data-zoom="0" aria-label="Show the whole map">⤢</button></div>
  <div class="tip" hidden><button type="button" class="close" aria-label="Close the row">×</button><div role="status"></div></div></div>`;
