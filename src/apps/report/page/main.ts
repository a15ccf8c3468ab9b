// The script of a report's own file.

import { one } from "./dom.js";
import { readPayload } from "./rows.js";
import { Viewer } from "./viewer.js";

function writePage(contents: string): string {
  const page = document.documentElement.cloneNode(true) as HTMLElement;
  Object.assign(one(page, "main"), { className: "report", innerHTML: contents });
  return `<!doctype html>\n${page.outerHTML}\n`;
}

const root = one(document, "main");
readPayload(root).then((payload) => {
  const viewer = new Viewer(root, payload, { writePage });
  // The browser then asks before names are lost.
  addEventListener("beforeunload", (event) => viewer.savedNames !== viewer.state.names && event.preventDefault());
});
