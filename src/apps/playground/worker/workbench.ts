import { readRows, type Selection } from "../../../formats/index.js";
import { factsOf } from "../../../formats/tables/queries.js";
import { Film } from "../../../plot/film.js";
import type { MessageParts } from "../../../runtime/message.js";
import { messagesOf } from "../../../runtime/message.js";
import { downloadName } from "../../report/lists.js";
import { renderReport } from "../../report/report.js";
import { writeDocument } from "../../report/sections/document.js";
import { groupsOfModel } from "../../shared/groups.js";
import { labelRowsWithNoise } from "../../shared/noise.js";
import type { Choice, Labelled, News, OpenedTable, Outcome, Picture, Recipe, Row, Shown, Source } from "../settings.js";
import { chooseData, type Data, reportInputOf } from "./data.js";
import { labelFile, openModel } from "./discovered.js";
import { type Opened, readFile, sumUp, writeLabelled } from "./files.js";
import { type Run, runRecipe } from "./methods.js";
import { pictureOf } from "./picture.js";

/** The text of a table up to this size is kept for hovering. A larger one is read again for each row. */
const MOST_CELLS_KEPT = 2 ** 22;

/** The page words the messages, so their details go along. */
const partsOf = (warnings: readonly string[]): MessageParts[] => messagesOf(warnings).map(({ parts }) => parts);

/** Holds one file, the points chosen from it, and the runs on those points. A new file discards the rest. */
export class Workbench {
  private file: (Opened & { texts?: string[][] }) | undefined;
  private chosen: Data | undefined;
  private choosing: Choice | undefined;
  private opening: Source | undefined;
  private readonly runs = new Map<number, Run>();

  async open(source: Source): Promise<OpenedTable> {
    this.discardRuns();
    this.file = this.chosen = this.choosing = undefined;
    this.opening = source;
    const lines = await readFile(source.file, source.options);
    this.file = sumUp(present(this.opening === source ? lines : undefined), source);
    const keys = lines.table.columns.map(({ name }) => name);
    return { ...factsOf(lines.table), columns: this.file.table.columns, keys, warnings: partsOf(lines.table.warnings) };
  }

  async choose(choice: Choice): Promise<Pick<Data, "used"> & { picture: Picture; warnings: MessageParts[] }> {
    this.stop();
    this.chosen = undefined;
    this.choosing = choice;
    const data = await chooseData(present(this.file), choice);
    this.chosen = present(this.choosing === choice ? data : undefined);
    return { picture: pictureOf(data.view), warnings: partsOf(data.warnings), used: data.used };
  }

  async run(id: number, recipe: Recipe): Promise<Outcome> {
    const data = present(this.chosen);
    const film = new Film(data.view, data.metric);
    const run: Run = { file: present(this.file), data, film, stopper: new AbortController() };
    this.runs.set(id, run);
    try {
      run.found = await runRecipe(run, recipe);
    } finally {
      run.isOver = true;
    }
    const { k, stoppedBy, warnings = [] } = run.found.result;
    return {
      ...run.found.shown,
      k,
      length: film.length,
      milliseconds: film.stopwatch.milliseconds,
      threads: film.threads,
      stoppedBy: stoppedBy === "stopSignal" || stoppedBy === "timeLimit" ? stoppedBy : undefined,
      warnings: partsOf(warnings),
    };
  }

  /** Ends every run with its best result so far. */
  stop(): void {
    for (const { stopper } of this.runs.values()) stopper.abort();
  }

  discardRuns(): void {
    this.stop();
    this.runs.clear();
  }

  /** The news of a run, with the still of a step if one is asked for and there. A discarded run has none. */
  news(id: number, step: number | undefined): News | undefined {
    const { film, fraction } = this.runs.get(id) ?? {};
    if (!film) return undefined;
    const { length, threads } = film;
    const { milliseconds, history } = film.stopwatch;
    return {
      length,
      milliseconds,
      threads,
      history,
      fraction,
      isBusy: [...this.runs.values()].some(({ isOver }) => !isOver),
      still: step !== undefined && step < length ? film.still(step) : undefined,
    };
  }

  row(point: number): Row {
    const file = present(this.file);
    const { table } = file;
    const { selection, view } = present(this.chosen);
    const row = selection?.rows?.[view.rows[point]] ?? view.rows[point];
    if (table.rowCount * table.columns.length <= MOST_CELLS_KEPT) file.texts ??= readRows(table);
    const texts = file.texts?.[row] ?? readRows(table, row, 1)[0];
    return { row, cells: table.columns.map(({ name }, column) => [name, texts[column]]) };
  }

  /** The file with the labels of a step of a film. */
  stepFile(id: number, step: number): File {
    const { file, data, film } = present(this.runs.get(id));
    const selection = data.selection as Selection;
    const labels = labelRowsWithNoise(selection, film.labelsAt(step, selection.points));
    return writeLabelled(file, [{ name: "label", labels, noise: true }]);
  }

  /** The report on a step of a film. */
  async stepReport(id: number, step: number): Promise<File> {
    const { file, data, film, found } = present(this.runs.get(id));
    const labels = film.labelsAt(step, (data.selection as Selection).points);
    const isLast = step === film.length - 1;
    const result = isLast
      ? present(found).result
      : { k: labels.reduce((most, label) => Math.max(most, label + 1), 0), labels };
    const page = await renderReport({ ...reportInputOf(file.table, data), result, title: file.name });
    return new File([page], downloadName(file.name, "report", "html"));
  }

  rowsFile(id: number, shown: Shown, group: number | undefined): File {
    return present(this.runs.get(id)?.found?.discovered).rowsFile(shown, group);
  }

  modelFile(id: number, shown: Shown): File {
    return present(this.runs.get(id)?.found?.discovered).modelFile(shown);
  }

  reportPage(id: number, contents: string): string {
    return writeDocument(present(this.runs.get(id)).file.name, contents);
  }

  /** The names of a saved model's groups. */
  async describeModel(model: File): Promise<string[]> {
    return groupsOfModel(await openModel(model)).map(({ name }) => name);
  }

  label(model: File, file: File): Promise<Labelled> {
    return labelFile(model, file);
  }
}

/** The page may ask about something just as it is replaced. */
function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("the data has changed since");
  return value;
}
