// The file round a report's contents.

import { Markup, markup } from "../../../plot/markup.js";
import { SCRIPT } from "../generated/script.js";
import { STYLE } from "../generated/style.js";

/** Nothing may be fetched or sent, and only the page's own script and styles apply. */
const POLICY = `default-src 'none'; script-src '${SCRIPT.hash}'; style-src '${STYLE.hash}'; base-uri 'none'; form-action 'none'`;

export const writeDocument = (title: string, contents: string): string =>
  markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <style>${new Markup(STYLE.text)}</style>
    </head>
    <body>
    <main class="report">${new Markup(contents)}</main>
    <script>${new Markup(SCRIPT.text)}</script>
    </body>
    </html>\n`.text;
