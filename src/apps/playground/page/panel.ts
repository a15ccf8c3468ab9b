// One run on the page: its figures, its points, its player and its small charts.

import type { Still } from "../../../plot/film.js";
import type { Moment } from "../../../plot/history.js";
import { drawLegend } from "../../../plot/legend.js";
import { markup } from "../../../plot/markup.js";
import { formatCount, formatDuration, formatNumber, formatShare } from "../../../plot/text.js";
import { objectiveChart, scoreChart } from "../../../plot/trends.js";
import type { Layout } from "../../../plot/view.js";
import type { Outcome, PageMethod, Recipe, Report } from "../settings.js";
import { byId, fill, inFrame, partOf } from "./dom.js";
import { Player } from "./player.js";
import { drawPreparation, drawProfiles } from "./profiles.js";
import { ask } from "./remote.js";
import { Stage } from "./stage.js";

const TREND_HEIGHT = 190;
/** A browser needs a download's address for a moment after the click. */
const DOWNLOAD_MILLISECONDS = 60_000;

const METHOD_NAMES: Record<PageMethod, string> = {
  discover: "Discovered groups",
  hdbscan: "HDBSCAN",
  dbscan: "DBSCAN",
  auto: "Best k-means",
  kmeans: "Plain k-means",
  "hg-means": "HG-means",
  hungarian: "Hungarian",
};

let panels = 0;

export class Panel {
  /** Names this panel's run in the worker. */
  private readonly id = panels++;
  private readonly root = byId<HTMLTemplateElement>("panel").content.children[0].cloneNode(true) as HTMLElement;
  private readonly stage: Stage;
  private readonly player: Player;
  private still: Still | undefined;
  private outcome: Outcome | undefined;

  /** Appears with grey points. A method gives it its name before it runs. */
  constructor(layout: Layout, method?: PageMethod) {
    byId("panels").append(this.root);
    this.stage = new Stage(this.part("stage"), layout);
    this.player = new Player(this.part("player"), this.id, (report) => this.show(report));
    if (method) {
      this.part("name").textContent = METHOD_NAMES[method];
      this.showFacts({});
    }
    this.part("download").addEventListener("click", () => this.download("download", "labelledFile"));
    this.part("report").addEventListener("click", () => this.download("report", "reportFile"));
    const singleOut = ({ target }: Event): void => {
      const entry = (target as Element).closest("li");
      this.stage.singleOut(entry ? Number(entry.dataset.cluster) : undefined);
    };
    for (const list of [this.part("legend"), this.part("profiles")]) {
      for (const type of ["pointerover", "focusin"]) list.addEventListener(type, singleOut);
      for (const type of ["pointerleave", "focusout"])
        list.addEventListener(type, () => this.stage.singleOut(undefined));
    }
  }

  /** `command` is the command line that gives the same labels. */
  async run(recipe: Recipe, command: string): Promise<Outcome> {
    const answer = ask("run", this.id, recipe);
    this.player.start();
    const outcome = await answer;
    this.outcome = outcome;
    this.showFacts(outcome);
    const { length, stopped, profiles, preparation } = outcome;
    // The levels of `discover` are no steps towards its result, so they are not played.
    this.player.finish(length, stopped || profiles !== undefined);
    this.part("downloads").hidden = false;
    if (profiles) fill(this.part("profiles"), drawProfiles(profiles));
    if (preparation) fill(this.part("preparation"), drawPreparation(preparation));
    if (outcome.stopped) this.part("name").append(", stopped");
    else if (command)
      fill(
        this.part("command"),
        command.split(/ (?=-)/).map((part, index) => markup`${index > 0 && " "}<span>${part}</span>`),
      );
    return outcome;
  }

  close(): void {
    this.stage.close();
    this.player.close();
    this.root.remove();
  }

  private part(name: string): HTMLElement {
    return partOf(this.root, name);
  }

  private show({ still, history, milliseconds, threads, fraction }: Report): void {
    if (still) {
      this.still = still;
      this.stage.show(still);
      fill(this.part("legend"), still.sizes?.length ? drawLegend(still.sizes) : []);
      // The profiles are those of the result, which is the last step.
      this.part("profiles").hidden = !still.caption.startsWith("Result");
    } else if (!this.still && fraction !== undefined) {
      this.part("caption").textContent = `${formatShare(fraction)} done`;
    }
    if (!this.outcome) this.showFacts({ milliseconds, threads, inertia: history.at(-1)?.objective });
    this.showTrend(history);
  }

  private showFacts({ k, inertia, noise, milliseconds, threads }: Partial<Outcome>): void {
    const facts: [string, number | undefined, (value: number) => string][] = [
      ["Clusters", k, formatCount],
      ["Objective", inertia, formatNumber],
      ["Noise", noise, formatCount],
      ["Time", milliseconds, formatDuration],
      ["Threads", threads, formatCount],
    ];
    const items = facts
      .filter(([name, value]) => value !== undefined || !["Objective", "Noise"].includes(name))
      .map(
        ([name, value, format]) =>
          markup`<div><dt>${name}</dt><dd>${value === undefined ? "–" : format(value)}</dd></div>`,
      );
    fill(this.part("facts"), items);
  }

  private showTrend(history: Moment[]): void {
    const scores = this.outcome?.scores;
    if (!scores && history.length < 2) return;
    const size = { width: this.part("side").clientWidth, height: TREND_HEIGHT };
    const { frame, description, content } = scores
      ? scoreChart(size, scores)
      : objectiveChart(size, history, this.still?.moment);
    fill(
      this.part("trend"),
      markup`<svg class="chart" role="img" aria-label="${description}" viewBox="0 0 ${size.width} ${size.height}">
        ${inFrame(frame, content)}</svg>`,
    );
  }

  private async download(part: string, kind: "labelledFile" | "reportFile"): Promise<void> {
    const button = this.part(part);
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    const file = await ask(kind, this.id).finally(() => button.removeAttribute("aria-busy"));
    const href = URL.createObjectURL(file);
    Object.assign(document.createElement("a"), { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
  }
}
