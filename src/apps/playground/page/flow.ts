// The way from a file to its clusters: read it, choose its points, run on them. Redoing a step undoes the later ones.

import { countOf } from "../../../plot/text.js";
import type { MessageParts } from "../../../runtime/message.js";
import type { NamedGroup } from "../../report/page/rows.js";
import { SAMPLES } from "../samples.js";
import type { Choice, OpenedTable, Outcome, PageMethod, Picture, Source } from "../settings.js";
import { markUsed } from "./columns.js";
import { commandFor } from "./command-line.js";
import {
  field,
  isPrepared,
  readChoice,
  readRecipe,
  readSource,
  refresh,
  resetFor,
  setK,
  showTable,
} from "./controls.js";
import { byId } from "./dom.js";
import { FilmPanel } from "./film-panel.js";
import { describeComparison, describeOutcome, say, showError, warn } from "./messages.js";
import { ask } from "./remote.js";
import { ReportPanel } from "./report-panel.js";
import { Reuse } from "./reuse.js";

export class Flow {
  readonly reuse = new Reuse();
  private file: File | string = "";
  private table: (OpenedTable & { origin: Source; isPrepared: boolean }) | undefined;
  private points: { source: Source; choice: Choice; picture: Picture; warnings: MessageParts[] } | undefined;
  private panels: (FilmPanel | ReportPanel)[] = [];
  /** The settings, as JSON, with which the groups on screen were found. */
  private foundWith: string | undefined;
  /** The groups of this table that were given names, which later results take over. */
  private named: NamedGroup[] = [];
  private running = false;
  /** Counts the person's requests. A step that finds a later one under way leaves the page to it. */
  private turn = 0;

  /** Opens a file, or a sample by its name, and looks for its groups. */
  async open(file: File | string): Promise<void> {
    this.file = file;
    resetFor(file);
    say("title", typeof file === "string" ? SAMPLES[file].title : file.name);
    await this.reopen();
  }

  /** Reads the file as the form now says, and looks for its groups. */
  async reopen(): Promise<void> {
    if (await this.read()) await this.run();
  }

  private async read(): Promise<boolean> {
    const source = readSource(this.file);
    this.table = this.points = undefined;
    this.showPoints([]);
    this.named = [];
    showTable(undefined);
    const read = await this.step("Reading…", async (isCurrent) => {
      const table = await ask("open", source);
      if (!isCurrent()) return;
      this.table = { ...table, origin: source, isPrepared: isPrepared() };
      showTable(table);
      if (table.k === undefined) return;
      setK(table.k);
      // Given a k of its own, the command line might read the lines that declare this one as points.
      source.options.inputFormat = table.format;
    });
    return read && this.choose();
  }

  /** `discover` reads the columns in its own way, and only some methods take weights. */
  changeMethod(): void {
    const { table, points } = this;
    if (!table) return;
    if (table.origin.by !== readSource(this.file).by) return void this.read();
    if (table.isPrepared !== isPrepared()) showTable(table);
    table.isPrepared = isPrepared();
    if (JSON.stringify(readChoice()) !== JSON.stringify(points?.choice)) this.choose();
  }

  async choose(): Promise<boolean> {
    const { table } = this;
    if (!table) return false;
    this.points = undefined;
    return this.step("Reading…", async (isCurrent) => {
      const choice = readChoice();
      const { picture, warnings, used } = await ask("choose", choice);
      if (!isCurrent()) return;
      if (used && !choice.columns) markUsed(used);
      this.points = { source: table.origin, choice, picture, warnings: [...table.warnings, ...warnings] };
      if (!this.keepsReport()) this.showPoints([undefined]);
      say("status", `${countOf(picture.count, "row")}, ready to group.`);
    });
  }

  /** Runs the method of the form, or several one after the other. */
  async run(methods: PageMethod[] = [readRecipe().method]): Promise<void> {
    const { points, file } = this;
    if (!points) return;
    const settings = readRecipe();
    const sample = typeof file === "string" ? SAMPLES[file] : undefined;
    const hint = sample?.method === settings.method && sample.k === settings.k ? sample.hint : "";
    this.running = true;
    await this.step("Finding groups…", async (isCurrent) => {
      const recipes = methods.map((method) => readRecipe(method));
      const panels = this.showPoints(methods);
      const names = this.table?.columns.map(({ name }) => name) ?? [];
      const commands = recipes.map((recipe) => commandFor(points.source, points.choice, recipe, names));
      const outcomes: Outcome[] = [];
      await ask("discardRuns");
      for (const [index, recipe] of recipes.entries()) {
        if (!isCurrent()) return;
        outcomes.push(await panels[index].run(recipe, commands[index]));
        if (outcomes[index].stoppedBy === "stopSignal") break;
      }
      if (!isCurrent()) return;
      for (const unused of panels.splice(outcomes.length)) unused.close();
      const [first, second] = outcomes;
      if (first.contents) await this.showReport(panels[0].id, first.contents, commands[0]);
      else warn([...points.warnings, ...outcomes.flatMap(({ warnings }) => warnings)]);
      if (!isCurrent()) return;
      this.foundWith = first.k > 0 ? JSON.stringify([settings, points.choice]) : undefined;
      if (field("automatic").checked && first.k > 0) field("k").value = String(first.k);
      say("status", second ? describeComparison(first, second) : `${describeOutcome(first)} ${hint}`);
    });
  }

  stop(): void {
    say("status", "Stopping…");
    ask("stop");
  }

  refresh(): void {
    byId("stale").hidden =
      this.foundWith === undefined || this.foundWith === JSON.stringify([readRecipe(), readChoice()]);
    this.reuse.follow(this.report);
    refresh({ ready: this.points !== undefined, running: this.running && this.points !== undefined });
  }

  private get report(): ReportPanel | undefined {
    return this.panels.find((panel) => panel instanceof ReportPanel);
  }

  /** A report stays, as out of date, while the columns for the next are chosen. */
  private keepsReport(): boolean {
    return !!this.report && isPrepared();
  }

  /** Does one step, showing that it is under way and what it may throw. Returns whether the next may follow. */
  private async step(status: string, work: (isCurrent: () => boolean) => Promise<void>): Promise<boolean> {
    const turn = ++this.turn;
    const isCurrent = (): boolean => turn === this.turn;
    say("status", status);
    showError();
    if (!this.points && !this.keepsReport()) this.showPoints([]);
    this.refresh();
    try {
      await work(isCurrent);
      return isCurrent();
    } catch (error) {
      if (!isCurrent()) return false;
      if (!this.keepsReport()) this.showPoints([undefined]);
      say("status", this.table ? "It could not be grouped with these settings." : "It could not be read.");
      showError(error as Error);
      if (!this.table) byId<HTMLDetailsElement>("reading").open = true;
      byId("error").scrollIntoView({ block: "nearest" });
      return false;
    } finally {
      if (isCurrent()) this.running = false;
      this.refresh();
    }
  }

  /** The report has the warnings on the rows, so only those on the file stay above it. */
  private showReport(run: number, contents: string, command: string): Promise<void> {
    this.showPoints([]);
    warn(this.table?.warnings ?? []);
    const panel = new ReportPanel(run, command, () => this.refresh());
    this.panels = [panel];
    return panel.show(contents, this.named);
  }

  /** Replaces the panels by one for each method, if there are points. */
  private showPoints(methods: (PageMethod | undefined)[]): FilmPanel[] {
    const { points } = this;
    const named = this.report?.namedGroups() ?? [];
    this.named = [...named, ...this.named.filter(({ name }) => !named.some((own) => own.name === name))];
    for (const panel of this.panels) panel.close();
    const panels = points ? methods.map((method) => new FilmPanel(points.picture, method)) : [];
    this.panels = panels;
    this.foundWith = undefined;
    warn((points ?? this.table)?.warnings ?? []);
    return panels;
  }
}
