import type { RowOf } from '../analysis/catalog.ts';
import { readSettings } from '../infra/settings.ts';
import { DEFAULT_DATASET, parseDataset } from '../model/dataset.ts';
import type { DatasetRow, PieceRow } from '../model/ledger/listings.ts';
import type { StatusRow } from '../model/ledger/status.ts';
import { allRows, chunksOf, type Row } from '../model/query/table.ts';
import type { RunRow } from '../model/records/archive.ts';
import type { ReadingReport } from '../model/records/reading.ts';
import type { UpgradePlan } from '../model/upgrade.ts';
import { isFailure, type Outcome, type OutcomeRow } from '../model/workflow/outcome.ts';
import type { Progress } from '../model/workflow/progress.ts';
import type { ScheduleName, ScheduleRow } from '../model/workflow/schedule.ts';
import { analyze, type AnalyzeOptions, type ReportOptions, writeReport } from './analyze.ts';
import { archivedRuns, fetchArchive, removeRun } from './archive.ts';
import { backfill, type BackfillOptions, download, plan, type PlannedStep } from './backfill.ts';
import { type DatasetContents, dropDataset, listDatasets, planDrop } from './datasets.ts';
import { deliver, type DeliverOptions } from './deliver.ts';
import type { ExportOptions } from './export.ts';
import type { Inspection } from './inspect.ts';
import type { ReadFlags, WaitOptions, WorkflowOptions } from './options.ts';
import { runCypher } from './published.ts';
import { query, type QueryOptions } from './query.ts';
import type { ReferenceImport, ReferenceOptions } from './reference.ts';
import { rejects } from './rejects.ts';
import { remove } from './remove.ts';
import { retry } from './retry.ts';
import { Session } from './session.ts';
import { pieces, status } from './status.ts';
import { planUpgrade, upgrade } from './upgrade.ts';
import type { Verification } from './verification/verify.ts';
import * as schedules from './schedules.ts';

export interface ClientOptions {
  /** The default is `flights`. */
  dataset?: string;
  /** The settings, by the names of their variables. The default is `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Gets set-up messages and warnings. The default writes them to standard error. */
  onMessage?: (line: string) => void;
  /** Gets all stages that are under way, a few times a second. */
  onProgress?: (progress: Progress[]) => void;
}

/** How a call's months came out. A month that failed or is held does not throw: it is a row, and `ok` is false. */
export interface Result {
  ok: boolean;
  months: (Omit<OutcomeRow, 'note'> & { note: string | null })[];
  /** Rows read and rejected, and the guesses made, for a delivery that was read. */
  report?: ReadingReport;
}

async function resultOf(running: Promise<Outcome>): Promise<Result> {
  const outcome = await running;
  return { ok: !outcome.months.some(isFailure), ...outcome };
}

/** The operations of the `flightgraph` command, on one dataset. Options are its flags in camelCase. */
export class Flightgraph {
  readonly #session: Session;

  constructor({ dataset = DEFAULT_DATASET, env, onMessage, onProgress }: ClientOptions = {}) {
    this.#session = new Session(readSettings(env), parseDataset(dataset), {
      say: onMessage ?? console.error,
      onProgress: onProgress ?? (() => undefined),
    });
  }

  /** Delivers files, loads their months and archives the analyses. */
  ingest(files: string | readonly string[], options: DeliverOptions = {}): Promise<Result> {
    return resultOf(deliver(this.#session, [files].flat(), options, true));
  }

  /** Delivers and reads files, without loading. */
  upload(files: string | readonly string[], options: Omit<DeliverOptions, 'routesOnly'> = {}): Promise<Result> {
    return resultOf(deliver(this.#session, [files].flat(), options, false));
  }

  /** `ingest --dry-run`: what the files read as, with no service. */
  async inspect(files: string | readonly string[], options: ReadFlags & { match?: string } = {}): Promise<Inspection> {
    return (await import('./inspect.ts')).inspect(this.#session, [files].flat(), options);
  }

  download(from: string, to = from, options: WorkflowOptions = {}): Promise<Result> {
    return resultOf(download(this.#session, from, to, options));
  }

  backfill(from: string, to: string, options: BackfillOptions = {}): Promise<Result> {
    return resultOf(backfill(this.#session, from, to, options));
  }

  /** `backfill --dry-run`. */
  planBackfill(from: string, to: string, options: BackfillOptions = {}): Promise<PlannedStep[]> {
    return plan(this.#session, from, to, options);
  }

  status(): Promise<StatusRow[]> {
    return status(this.#session);
  }

  /** What `append` has added to a month, or to all. */
  pieces(month?: string): Promise<PieceRow[]> {
    return pieces(this.#session, month);
  }

  /** Resumes a failed month, or with none, all that has failed. */
  retry(month?: string, options: WorkflowOptions = {}): Promise<Result> {
    return resultOf(retry(this.#session, month, options));
  }

  /** Takes a month out of the graph. Given a piece's name, or the workflow id of a piece or of a failed or held delivery, withdraws that. */
  remove(month: string, options: WorkflowOptions = {}): Promise<Result> {
    return resultOf(remove(this.#session, month, options));
  }

  async reference(files: string | readonly string[], options: ReferenceOptions = {}): Promise<ReferenceImport> {
    return (await import('./reference.ts')).importReference(this.#session, [files].flat(), options);
  }

  /** The rejected rows as CSV, in pieces of text. */
  rejects(month?: string): AsyncIterable<string> {
    return rejects(this.#session, month);
  }

  /** All rows of an analysis. Those of a built-in one are typed by its name. */
  async query<Name extends string>(analysis: Name, options: QueryOptions = {}): Promise<RowOf<Name>[]> {
    const rows: RowOf<Name>[] = [];
    for await (const row of this.stream(analysis, options)) rows.push(row);
    return rows;
  }

  /** The rows of an analysis one by one, for listings too long to hold. */
  async *stream<Name extends string>(analysis: Name, options: QueryOptions = {}): AsyncIterable<RowOf<Name>> {
    const { table, close } = await query(this.#session, analysis, options);
    try {
      for await (const rows of chunksOf(table)) yield* rows as RowOf<Name>[];
    } finally {
      await close();
    }
  }

  /** Runs a read-only statement. `$dataset` is this client's dataset. */
  async cypher(statement: string, parameters: Record<string, unknown> = {}): Promise<Row[]> {
    return allRows(await runCypher(this.#session, statement, parameters));
  }

  analyze(options: AnalyzeOptions = {}): Promise<RunRow> {
    return analyze(this.#session, options);
  }

  /** Writes a period's report, and gives the file's path. */
  report(options: ReportOptions = {}): Promise<string> {
    return writeReport(this.#session, options);
  }

  /** Writes a period's network for other programs, and gives the paths of the files. */
  async export(options: ExportOptions): Promise<string[]> {
    return (await import('./export.ts')).exportNetwork(this.#session, options);
  }

  readonly archive = {
    list: (options: { period?: string } = {}): Promise<RunRow[]> => archivedRuns(this.#session, options),
    /** Copies a run, `latest` or `all` into a folder. */
    get: (run: string, options: { out: string; period?: string }): Promise<RunRow[]> =>
      fetchArchive(this.#session, run, options),
    remove: (run: string): Promise<RunRow[]> => removeRun(this.#session, run),
  };

  /** Checks the services, and that files, ledger, graph and archive agree. What is wrong is a row, and `ok` is false. */
  async verify(options: { period?: string } = {}): Promise<Verification> {
    return (await import('./verification/verify.ts')).verify(this.#session, options);
  }

  /** Brings what an earlier release stored up to date, and reads again the months that gain from it. */
  upgrade(options: WorkflowOptions = {}): Promise<Result> {
    return resultOf(upgrade(this.#session, options));
  }

  /** `upgrade --dry-run`: what that would do, and what it costs. */
  planUpgrade(): Promise<UpgradePlan> {
    return planUpgrade(this.#session);
  }

  /** All datasets, and not only this client's. */
  readonly datasets = {
    list: (): Promise<DatasetRow[]> => listDatasets(this.#session),
    /** Deletes a dataset for good, with its files in raw/, and says what that was. It does not ask. */
    drop: async (name: string): Promise<DatasetContents> => {
      const session = new Session(this.#session.settings, parseDataset(name), this.#session.listener);
      try {
        const contents = await planDrop(session);
        await dropDataset(session);
        return contents;
      } finally {
        await session.close();
      }
    },
  };

  /** Each call takes one schedule's name, or none for both. */
  readonly schedule = {
    install: (name?: ScheduleName, options: schedules.ScheduleSettings = {}): Promise<ScheduleRow[]> =>
      schedules.installSchedules(this.#session, name, options),
    list: (name?: ScheduleName): Promise<ScheduleRow[]> => schedules.listSchedules(this.#session, name),
    pause: (name?: ScheduleName): Promise<ScheduleRow[]> => schedules.changeSchedules(this.#session, 'pause', name),
    resume: (name?: ScheduleName): Promise<ScheduleRow[]> => schedules.changeSchedules(this.#session, 'resume', name),
    remove: (name?: ScheduleName): Promise<ScheduleRow[]> => schedules.changeSchedules(this.#session, 'remove', name),
    trigger: (name?: ScheduleName, options: WaitOptions = {}): Promise<schedules.TriggeredRun[]> =>
      schedules.triggerSchedules(this.#session, name, options),
  };

  /** Closes the connections, so that the process can end. Local services stay up. */
  close(): Promise<void> {
    return this.#session.close();
  }
}
