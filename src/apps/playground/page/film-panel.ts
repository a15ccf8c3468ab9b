// A run while it goes on, and afterwards for any method but `discover`: its figures, its points, its player and its small charts.

import type { Still } from "../../../plot/film.js";
import type { Moment } from "../../../plot/history.js";
import { markup } from "../../../plot/markup.js";
import { formatCount, formatDuration, formatNumber, formatPercent } from "../../../plot/text.js";
import { objectiveChart, scoreChart } from "../../../plot/trends.js";
import { saveFromButton } from "../../report/page/dom.js";
import type { News, Outcome, PageMethod, Picture, Recipe } from "../settings.js";
import { showCommand } from "./command-line.js";
import { addPanel, fill, partOf } from "./dom.js";
import { Player } from "./player.js";
import { ask, askWhileShown } from "./remote.js";
import { Stage } from "./stage.js";

const TREND_HEIGHT = 190;

const METHOD_NAMES: Record<PageMethod, string> = {
  discover: "Looking for groups",
  hdbscan: "HDBSCAN",
  dbscan: "DBSCAN",
  auto: "Best k-means",
  kmeans: "Plain k-means",
  "hg-means": "HG-means",
  hungarian: "Hungarian",
};

let panels = 0;

export class FilmPanel {
  /** Names this panel's run in the worker. */
  readonly id = panels++;
  private readonly root = addPanel("film-panel");
  private readonly stage: Stage;
  private readonly player: Player;
  private still: Still | undefined;
  private outcome: Outcome | undefined;
  private command = "";

  /** Appears with grey points. A method gives it its name before it runs. */
  constructor(picture: Picture, method?: PageMethod) {
    this.stage = new Stage(this.part("stage"), this.part("legend"), picture);
    this.player = new Player(this.part("player"), this.id, (news) => this.show(news));
    this.part("player").hidden = !method || method === "discover";
    if (method) {
      this.part("name").textContent = METHOD_NAMES[method];
      this.showFacts({});
    }
    this.part("download").addEventListener("click", () => this.download("download", "stepFile"));
    this.part("report").addEventListener("click", () => this.download("report", "stepReport"));
  }

  /** `command` is the command line that gives the same labels. */
  async run(recipe: Recipe, command: string): Promise<Outcome> {
    const answer = ask("run", this.id, recipe);
    this.player.start();
    const outcome = await answer;
    const { length, stoppedBy, k } = outcome;
    this.outcome = outcome;
    this.command = stoppedBy ? "" : command;
    this.showFacts(outcome);
    this.player.finish(length, !!stoppedBy);
    this.part("progress").hidden = true;
    this.part("downloads").hidden = !!stoppedBy && k === 0;
    if (stoppedBy) this.part("name").append(", stopped");
    showCommand(this.part("command"), this.command);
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

  private show({ still, history, milliseconds, threads, fraction, length }: News): void {
    if (still) {
      this.still = still;
      this.stage.show(still);
      // The command gives the result, which is the last step.
      showCommand(this.part("command"), this.player.step === length - 1 ? this.command : "");
    } else if (!this.outcome && fraction !== undefined) {
      this.part("progress").hidden = false;
      const bar = this.part("progress").firstElementChild as HTMLProgressElement;
      bar.value = fraction;
      (bar.nextElementSibling as Element).textContent = `${formatPercent(fraction)} done`;
    }
    if (!this.outcome) this.showFacts({ milliseconds, threads, inertia: history.at(-1)?.objective });
    this.showTrend(history);
  }

  private showFacts({ k, inertia, noise, milliseconds, threads }: Partial<Outcome>): void {
    const facts: [string, number | undefined, (value: number) => string][] = [
      ["Groups", k, formatCount],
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
        <g transform="translate(${frame.left} ${frame.top})">${content}</g></svg>`,
    );
  }

  /** It is of the step on screen, where playing stops. */
  private download(part: string, kind: "stepFile" | "stepReport"): Promise<void> {
    return saveFromButton(this.part(part), () => askWhileShown(this.root, kind, this.id, this.player.pause()));
  }
}
