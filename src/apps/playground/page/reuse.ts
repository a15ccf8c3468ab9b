// The part of the form that saves the groups as a model, and labels a new file with that or with a saved one.

import { markup } from "../../../plot/markup.js";
import { countOf, formatCount } from "../../../plot/text.js";
import { messageOf } from "../../../runtime/errors.js";
import { saveFile } from "../../report/page/dom.js";
import { inPlainWords } from "../../shared/page-wording.js";
import { field } from "./controls.js";
import { byId, fill } from "./dom.js";
import { wordsOf } from "./messages.js";
import { ask } from "./remote.js";
import type { ReportPanel } from "./report-panel.js";

export class Reuse {
  private panel: ReportPanel | undefined;
  /** A model that was opened. It gives way to the next result. */
  private saved: File | undefined;

  follow(panel: ReportPanel | undefined): void {
    if (panel !== this.panel) {
      this.saved = undefined;
      fill(byId("labelled"), []);
    }
    this.panel = panel;
    field("saveModel").disabled = !panel?.hasModel || !!this.saved;
    field("newFile").disabled = !panel?.hasModel && !this.saved;
    byId("model-note").textContent = this.describe();
  }

  async open(model: File): Promise<void> {
    try {
      const names = await ask("describeModel", model);
      this.saved = model;
      fill(
        byId("labelled"),
        markup`<p>${model.name} has ${countOf(names.length, "group")}:</p><ul>${names.map((name) => markup`<li><bdi>${name}</bdi></li>`)}</ul>`,
      );
    } catch (error) {
      fill(
        byId("labelled"),
        markup`<p class="error">${model.name} was not opened: ${inPlainWords(messageOf(error as Error))}</p>`,
      );
    }
    this.follow(this.panel);
  }

  async save(): Promise<void> {
    const file = await this.panel?.modelFile();
    if (file) saveFile(file);
  }

  async label(file: File): Promise<void> {
    const place = byId("labelled");
    fill(place, markup`<p>Labelling ${file.name}…</p>`);
    try {
      const model = this.saved ?? (await this.panel?.modelFile());
      if (!model) return;
      const { file: labelled, sizes, warnings } = await ask("label", model, file);
      saveFile(labelled);
      const total = sizes.reduce((rows, [, size]) => rows + size, 0);
      const lines = sizes.map(([name, size]) => markup`<li>${formatCount(size)} <bdi>${name}</bdi></li>`);
      const doubts = wordsOf(warnings).map((warning) => markup`<li>${warning}</li>`);
      fill(
        place,
        markup`<p>Downloaded ${labelled.name}, with ${countOf(total, "row")}:</p><ul>${lines}</ul>${doubts.length > 0 && markup`<ul class="warnings">${doubts}</ul>`}`,
      );
    } catch (error) {
      fill(
        place,
        markup`<p class="error">${file.name} was not labelled: ${inPlainWords(messageOf(error as Error))}</p>`,
      );
    }
  }

  private describe(): string {
    if (this.saved) return `A new file gets the groups of ${this.saved.name}, and not any that are shown.`;
    if (this.panel?.hasModel) return "A new file gets the groups that are shown, with their names.";
    return this.panel
      ? "To save these groups, type their number under “Number of groups” and press “Find groups”. Your names are kept."
      : "Discover some groups first, or open a model that you saved.";
  }
}
