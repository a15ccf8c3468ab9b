import { readRows, readTable, type Table } from "../../../formats/index.js";
import { loadFormatOf } from "../../../formats/open.js";
import { factsOf } from "../../../formats/tables/queries.js";
import { writeColumns } from "../../../formats/writers/write.js";
import { Film } from "../../../plot/film.js";
import type { Layout } from "../../../plot/view.js";
import type { MessageParts } from "../../../runtime/message.js";
import { messagesOf } from "../../../runtime/message.js";
import { renderReport } from "../../report/report.js";
import { writeSample } from "../samples.js";
import type { Choice, OpenedTable, Outcome, Recipe, Report, Row, Source } from "../settings.js";
import { chooseData, type Data, reportInputOf } from "./data.js";
import { type Run, runRecipe } from "./methods.js";

/** The text of a table up to this size is kept for hovering. A larger one is read again for each row. */
const MOST_CELLS_KEPT = 2 ** 22;

/** A file in one of these comes back in it, and any other as CSV. */
const KEPT_FORMATS = ["xlsx", "parquet", "arrow"] as const;

/** The page words the messages, so their details go along. */
const partsOf = (warnings: readonly string[]): MessageParts[] => messagesOf(warnings).map(({ parts }) => parts);

/** Holds one file, the points chosen from it, and the runs on those points. Each step discards the later ones. */
export class Workbench {
  private file: { name: string; table: Table; cells?: string[][] } | undefined;
  private chosen: Data | undefined;
  private choosing: Choice | undefined;
  private opening: File | string | undefined;
  private readonly runs = new Map<number, Run>();

  async open({ file, options }: Source): Promise<OpenedTable> {
    this.discardRuns();
    this.file = this.chosen = this.choosing = undefined;
    this.opening = file;
    const content = typeof file === "string" ? writeSample(file) : await file.arrayBuffer();
    await loadFormatOf(content, options.inputFormat);
    const table = readTable(present(this.opening === file ? content : undefined), options);
    this.file = { name: typeof file === "string" ? file : file.name, table };
    return { ...factsOf(table), warnings: partsOf(table.warnings) };
  }

  async choose(
    choice: Choice,
  ): Promise<Pick<Data, "used"> & { layout: Layout; count: number; warnings: MessageParts[] }> {
    this.discardRuns();
    this.chosen = undefined;
    this.choosing = choice;
    const data = await chooseData(present(this.file).table, choice);
    this.chosen = present(this.choosing === choice ? data : undefined);
    const { positions, names, notes, count } = data.view;
    return { layout: { positions, names, notes }, count, warnings: partsOf(data.warnings), used: data.used };
  }

  async run(id: number, recipe: Recipe): Promise<Outcome> {
    const data = present(this.chosen);
    const film = new Film(data.view, data.metric);
    const run: Run = { film, stopper: new AbortController() };
    this.runs.set(id, run);
    try {
      run.found = await runRecipe(run, recipe, data);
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
      stopped: stoppedBy === "stopSignal",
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
  report(id: number, step: number | undefined): Report | undefined {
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
    if (table.rowCount * table.columns.length <= MOST_CELLS_KEPT) file.cells ??= readRows(table);
    const texts = file.cells?.[row] ?? readRows(table, row, 1)[0];
    return { number: row + 1, cells: table.columns.map(({ name }, column) => [name, texts[column]]) };
  }

  labelledFile(id: number): File {
    const { table } = present(this.file);
    const { column, sheets } = present(this.runs.get(id)?.found);
    const format = KEPT_FORMATS.find((kept) => kept === table.format) ?? "csv";
    const pieces = writeColumns(table, [{ name: "label", ...column }], { format, sheets });
    return new File([...pieces] as BlobPart[], this.nameFor(`labelled.${format}`));
  }

  /** The page that `--report` writes. */
  async reportFile(id: number): Promise<File> {
    const { name, table } = present(this.file);
    const { result } = present(this.runs.get(id)?.found);
    const page = await renderReport({ ...reportInputOf(table, present(this.chosen)), result, title: name });
    return new File([page], this.nameFor("report.html"));
  }

  private nameFor(ending: string): string {
    return `${present(this.file).name.replace(/(\.\w+)?(\.gz)?$/i, "")}-${ending}`;
  }
}

/** The page may ask about something just as it is replaced. */
function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("the data has changed since");
  return value;
}
