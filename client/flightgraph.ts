import type * as z from 'zod';
import type { RowOf } from '../analysis/catalog.ts';
import type { CheckRow } from '../analysis/sql/checks.ts';
import { readSettings } from '../infra/settings.ts';
import { DEFAULT_DATASET, parseDataset } from '../model/dataset.ts';
import { UsageError } from '../model/errors.ts';
import type { DatasetRow, PieceRow } from '../model/ledger/listings.ts';
import type { StatusRow } from '../model/ledger/status.ts';
import type { SqlValues } from '../model/query/sql-statement.ts';
import { allRows, chunksOf, type Row } from '../model/query/table.ts';
import type { RunRow } from '../model/records/archive.ts';
import type { ReadingReport } from '../model/records/reading.ts';
import type { UpgradePlan } from '../model/upgrade.ts';
import { isFailure, type Outcome, type OutcomeRow } from '../model/workflow/outcome.ts';
import type { Progress } from '../model/workflow/progress.ts';
import type { ScheduleName, ScheduleRow } from '../model/workflow/schedule.ts';
import { analyze, type AnalyzeOptions, type ReportOptions, startAnalysis, writeReport } from './analyze.ts';
import { archivedRuns, fetchArchive, removeRun } from './archive.ts';
import { backfill, type BackfillOptions, download, plan, type PlannedStep } from './backfill.ts';
import { runCypher } from './cypher.ts';
import { type DatasetContents, dropDataset, listDatasets, planDrop } from './datasets.ts';
import { deliver, type DeliverOptions } from './deliver.ts';
import type { ExportOptions } from './export.ts';
import type { Inspection } from './inspect.ts';
import { checkMethodOptions, type CommonOptions, type Method } from './method-options.ts';
import type { ReferenceOptions, WaitOptions, WorkflowOptions } from './options.ts';
import { query, type QueryOptions } from './query.ts';
import type { ReferenceImport } from './reference.ts';
import { rejects } from './rejects.ts';
import { remove } from './remove.ts';
import { retry } from './retry.ts';
import { Session } from './session.ts';
import { runSql, type SqlOptions, sqlTables } from './sql.ts';
import { pieces, status } from './status.ts';
import { planUpgrade, upgrade } from './upgrade.ts';
import type { Verification } from './verification/verify.ts';
import * as schedules from './schedules.ts';
import {
  addCheckOptions,
  addChecks,
  listChecks,
  type ListedCheck,
  removeCheck,
  runStoredChecks,
  showCheck,
} from './steps/checks.ts';
import { hookOptions, type HookRow, removeHook, setHook, showHook } from './steps/hook.ts';
import { addQuestions, listQuestions, type QuestionRow, removeQuestion, showQuestion } from './steps/questions.ts';
import type { addOptions, Statements } from './steps/stored.ts';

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

type Options<Own = unknown> = Own & CommonOptions;
type DryRun = { dryRun: true };
type RealRun = { dryRun?: false };
type Files = string | readonly string[];

/** The operations of the `flightgraph` command, on one dataset. Options are its flags in camelCase. */
export class Flightgraph {
  readonly #own: Session;
  readonly #sessions = new Map<string, Session>();

  constructor(options: ClientOptions = {}) {
    checkMethodOptions('Flightgraph', options);
    const { dataset = DEFAULT_DATASET, env, onMessage, onProgress } = options;
    this.#own = new Session(readSettings(env), parseDataset(dataset), {
      say: onMessage ?? console.error,
      onProgress: onProgress ?? (() => undefined),
    });
    this.#sessions.set(dataset, this.#own);
  }

  /** Checks a call's options, and gives the session of its dataset. */
  #sessionFor(method: Method, options: unknown): Session {
    const { dataset = this.#own.dataset } = checkMethodOptions(method, options);
    const session =
      this.#sessions.get(dataset) ?? new Session(this.#own.settings, parseDataset(dataset), this.#own.listener);
    this.#sessions.set(dataset, session);
    return session;
  }

  /** Delivers files, loads their months and archives the analyses. With `dryRun`, it is `inspect`. */
  ingest(files: Files, options: Options<DeliverOptions & DryRun>): Promise<Inspection>;
  ingest(files: Files, options?: Options<DeliverOptions & RealRun>): Promise<Result>;
  async ingest(files: Files, options: Options<DeliverOptions & (DryRun | RealRun)> = {}): Promise<Result | Inspection> {
    const session = this.#sessionFor('ingest', options);
    return options.dryRun ? this.inspect(files, options) : resultOf(deliver(session, [files].flat(), options, true));
  }

  /** Delivers and reads files, without loading. */
  async upload(files: Files, options: Options<Omit<DeliverOptions, 'routesOnly'>> = {}): Promise<Result> {
    return resultOf(deliver(this.#sessionFor('upload', options), [files].flat(), options, false));
  }

  /** `ingest --dry-run`: what the files read as, with no service. */
  async inspect(files: Files, options: Options<DeliverOptions> = {}): Promise<Inspection> {
    const session = this.#sessionFor('ingest', options);
    return (await import('./inspect.ts')).inspect(session, [files].flat(), options);
  }

  async download(from: string, to = from, options: Options<WorkflowOptions> = {}): Promise<Result> {
    return resultOf(download(this.#sessionFor('download', options), from, to, options));
  }

  /** With `dryRun`, it is `planBackfill`. */
  backfill(from: string, to: string, options: Options<BackfillOptions & DryRun>): Promise<PlannedStep[]>;
  backfill(from: string, to: string, options?: Options<BackfillOptions & RealRun>): Promise<Result>;
  async backfill(
    from: string,
    to: string,
    options: Options<BackfillOptions & (DryRun | RealRun)> = {},
  ): Promise<Result | PlannedStep[]> {
    const session = this.#sessionFor('backfill', options);
    return options.dryRun ? plan(session, from, to, options) : resultOf(backfill(session, from, to, options));
  }

  /** `backfill --dry-run`. */
  async planBackfill(from: string, to: string, options: Options<BackfillOptions> = {}): Promise<PlannedStep[]> {
    return plan(this.#sessionFor('backfill', options), from, to, options);
  }

  async status(options: Options = {}): Promise<StatusRow[]> {
    return status(this.#sessionFor('status', options));
  }

  /** What `append` has added to a month, or to all. */
  async pieces(month?: string, options: Options = {}): Promise<PieceRow[]> {
    return pieces(this.#sessionFor('pieces', options), month);
  }

  /** Resumes a failed month, or with none, all that has failed. */
  async retry(month?: string, options: Options<WorkflowOptions> = {}): Promise<Result> {
    return resultOf(retry(this.#sessionFor('retry', options), month, options));
  }

  /** Takes a month out of the graph. Given a piece's name, or the workflow id of a piece or of a failed or held delivery, withdraws that. */
  async remove(month: string, options: Options<WorkflowOptions> = {}): Promise<Result> {
    return resultOf(remove(this.#sessionFor('remove', options), month, options));
  }

  async reference(files: Files, options: Options<ReferenceOptions> = {}): Promise<ReferenceImport> {
    const session = this.#sessionFor('reference', options);
    return (await import('./reference.ts')).importReference(session, [files].flat(), options);
  }

  /** The rejected rows as CSV, in pieces of text. */
  async *rejects(month?: string, options: Options = {}): AsyncIterable<string> {
    yield* rejects(this.#sessionFor('rejects', options), month);
  }

  /** All rows of an analysis. Those of a built-in one are typed by its name. */
  async query<Name extends string>(analysis: Name, options: Options<QueryOptions> = {}): Promise<RowOf<Name>[]> {
    const rows: RowOf<Name>[] = [];
    for await (const row of this.stream(analysis, options)) rows.push(row);
    return rows;
  }

  /** The rows of an analysis one by one, for listings too long to hold. */
  async *stream<Name extends string>(analysis: Name, options: Options<QueryOptions> = {}): AsyncIterable<RowOf<Name>> {
    const session = this.#sessionFor('query', options);
    const { table, close } = await query(session, analysis, { ...options, dataset: undefined, format: undefined });
    try {
      for await (const rows of chunksOf(table)) yield* rows as RowOf<Name>[];
    } finally {
      await close();
    }
  }

  /** All rows of a SQL statement. With `out` they go to that file, and none is returned. With `tables`, it lists those instead. */
  async sql(
    text: string,
    parameters: SqlValues = [],
    options: Options<SqlOptions & { tables?: boolean }> = {},
  ): Promise<Row[]> {
    const session = this.#sessionFor('sql', options);
    if (options.tables) return allRows(await sqlTables(session, options));
    return (await runSql(session, { text, values: parameters, options }, allRows)) ?? [];
  }

  /** Runs a read-only statement. `$dataset` is this client's dataset. */
  async cypher(
    statement: string,
    parameters: Record<string, unknown> = {},
    options: Options<{ partial?: boolean }> = {},
  ): Promise<Row[]> {
    return allRows(await runCypher(this.#sessionFor('cypher', options), statement, parameters, options));
  }

  /** With `wait: false`, it gives the id of the workflow. */
  analyze(options: Options<AnalyzeOptions & { wait: false }>): Promise<{ workflowId: string }>;
  analyze(options?: Options<AnalyzeOptions & { wait?: true }>): Promise<RunRow>;
  async analyze(options: Options<AnalyzeOptions & WaitOptions> = {}): Promise<RunRow | { workflowId: string }> {
    const session = this.#sessionFor('analyze', options);
    return options.wait === false ? { workflowId: await startAnalysis(session, options) } : analyze(session, options);
  }

  /** Writes a period's report, and gives the file's path. */
  async report(options: Options<ReportOptions> = {}): Promise<string> {
    return writeReport(this.#sessionFor('report', options), options);
  }

  /** Writes a period's network for other programs, and gives the paths of the files. */
  async export(options: Options<ExportOptions>): Promise<string[]> {
    const session = this.#sessionFor('export', options);
    return (await import('./export.ts')).exportNetwork(session, options);
  }

  readonly archive = {
    list: async (options: Options<{ period?: string }> = {}): Promise<RunRow[]> =>
      archivedRuns(this.#sessionFor('archive.list', options), options),
    /** Copies a run, `latest` or `all` into a folder. */
    get: async (run: string, options: Options<{ out: string; period?: string }>): Promise<RunRow[]> =>
      fetchArchive(this.#sessionFor('archive.get', options), run, options),
    remove: async (run: string, options: Options = {}): Promise<RunRow[]> =>
      removeRun(this.#sessionFor('archive.remove', options), run),
  };

  /** SQL statements that are analyses of the dataset's own. `add` takes paths of files or folders, or `{ name, text }`. */
  readonly questions = {
    add: async (given: Statements, options: Options<z.infer<typeof addOptions>> = {}): Promise<QuestionRow[]> =>
      addQuestions(this.#sessionFor('questions.add', options), given, options),
    list: async (options: Options = {}): Promise<QuestionRow[]> => listQuestions(this.#sessionFor('steps', options)),
    show: async (name: string, options: Options = {}): Promise<string> =>
      showQuestion(this.#sessionFor('steps', options), name),
    remove: async (name: string, options: Options = {}): Promise<QuestionRow[]> =>
      removeQuestion(this.#sessionFor('steps', options), name),
  };

  /** SQL statements whose rows hold a month. */
  readonly checks = {
    add: async (given: Statements, options: Options<z.infer<typeof addCheckOptions>> = {}): Promise<ListedCheck[]> =>
      addChecks(this.#sessionFor('checks.add', options), given, options),
    list: async (options: Options = {}): Promise<ListedCheck[]> => listChecks(this.#sessionFor('steps', options)),
    show: async (name: string, options: Options = {}): Promise<string> =>
      showCheck(this.#sessionFor('steps', options), name),
    remove: async (name: string, options: Options = {}): Promise<ListedCheck[]> =>
      removeCheck(this.#sessionFor('steps', options), name),
    /** Runs one check, or all, on the loaded months. */
    run: async (name?: string, options: Options<{ period?: string }> = {}): Promise<CheckRow[]> =>
      runStoredChecks(this.#sessionFor('checks.run', options), name, options),
  };

  /** Who hears of each load. */
  readonly hook = {
    set: async (options: Options<z.input<typeof hookOptions>>): Promise<HookRow[]> =>
      setHook(this.#sessionFor('hook.set', options), options),
    show: async (options: Options = {}): Promise<HookRow[]> => showHook(this.#sessionFor('steps', options)),
    remove: async (options: Options = {}): Promise<HookRow[]> => removeHook(this.#sessionFor('steps', options)),
  };

  /** Checks the services, and that files, ledger, graph and archive agree. What is wrong is a row, and `ok` is false. */
  async verify(options: Options<{ period?: string }> = {}): Promise<Verification> {
    const session = this.#sessionFor('verify', options);
    return (await import('./verification/verify.ts')).verify(session, options);
  }

  /** Brings what an earlier release stored up to date, and reads again the months that gain from it. It does not ask. */
  upgrade(options: Options<WorkflowOptions & DryRun>): Promise<UpgradePlan>;
  upgrade(options?: Options<WorkflowOptions & RealRun & { yes?: boolean }>): Promise<Result>;
  async upgrade(options: Options<WorkflowOptions & (DryRun | RealRun)> = {}): Promise<Result | UpgradePlan> {
    const session = this.#sessionFor('upgrade', options);
    return options.dryRun ? planUpgrade(session) : resultOf(upgrade(session, options));
  }

  /** `upgrade --dry-run`: what that would do, and what it costs. */
  async planUpgrade(options: Options = {}): Promise<UpgradePlan> {
    return planUpgrade(this.#sessionFor('upgrade', options));
  }

  /** All datasets, and not only this client's. */
  readonly datasets = {
    list: async (options: Pick<CommonOptions, 'format'> = {}): Promise<DatasetRow[]> =>
      listDatasets(this.#sessionFor('datasets.list', options)),
    /** Deletes a dataset for good, with its files in raw/, and says what that was. It does not ask. */
    drop: async (name: string, options: { yes?: boolean } = {}): Promise<DatasetContents> => {
      const { settings, listener } = this.#sessionFor('datasets.drop', options);
      if (options.yes === false) throw new UsageError('Nothing was deleted, because `yes` is false.');
      const session = new Session(settings, parseDataset(name), listener);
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
    install: async (name?: ScheduleName, options: Options<schedules.ScheduleSettings> = {}): Promise<ScheduleRow[]> =>
      schedules.installSchedules(this.#sessionFor('schedule.install', options), name, options),
    list: async (name?: ScheduleName, options: Options = {}): Promise<ScheduleRow[]> =>
      schedules.listSchedules(this.#sessionFor('schedule', options), name),
    pause: this.#scheduleChange('pause'),
    resume: this.#scheduleChange('resume'),
    remove: this.#scheduleChange('remove'),
    trigger: async (name?: ScheduleName, options: Options<WaitOptions> = {}): Promise<schedules.TriggeredRun[]> =>
      schedules.triggerSchedules(this.#sessionFor('schedule.trigger', options), name, options),
  };

  #scheduleChange(
    change: 'pause' | 'resume' | 'remove',
  ): (name?: ScheduleName, options?: Options) => Promise<ScheduleRow[]> {
    return async (name, options = {}) => schedules.changeSchedules(this.#sessionFor('schedule', options), change, name);
  }

  /** Closes the connections, so that the process can end. Local services stay up. */
  async close(): Promise<void> {
    await Promise.all([...this.#sessions.values()].map((session) => session.close()));
  }
}
