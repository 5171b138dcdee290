/// <reference lib="esnext.disposable" preserve="true" />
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
import type { ListedRun, RunRow } from '../model/records/archive.ts';
import type { ReadingReport } from '../model/records/reading.ts';
import type { UpgradePlan } from '../model/upgrade.ts';
import type { OutcomeRow } from '../model/workflow/outcome.ts';
import type { Progress } from '../model/workflow/progress.ts';
import type { ScheduleName, ScheduleRow } from '../model/workflow/schedule.ts';
import {
  analyze,
  type AnalyzeOptions,
  analyzeSeveral,
  type ReportOptions,
  type Several,
  startAnalysis,
  writeReport,
} from './analyze.ts';
import { archivedRuns, fetchArchive, readArchived, removeRun } from './archive.ts';
import { backfill, type BackfillOptions, download, type DownloadOptions, plan, type PlannedStep } from './backfill.ts';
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
import { BorrowedSession, Session } from './session.ts';
import { runSql, type SqlOptions, sqlTables } from './sql.ts';
import { checkStatus, pieces, status } from './status.ts';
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
import { addProperties, listProperties, type PropertyRow, removeProperties } from './steps/properties.ts';
import { addQuestions, listQuestions, type QuestionRow, removeQuestion, showQuestion } from './steps/questions.ts';
import type { addOptions, Statements } from './steps/stored.ts';
import type { JobOutcome, JobRow, StageRow } from '../model/workflow/jobs.ts';
import { untilAborted } from '../util/async.ts';
import { cancelJob, describeJob, type JobDescription, jobs, progressOfJob, stagesOfJob, waitForJob } from './jobs.ts';
import { pruneDataset, type PruneOptions } from './prune.ts';
import { restore, type RestoredRow } from './restore.ts';
import type { PruneRow } from '../stores/prune.ts';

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

/** How a job came out. A month that failed or is held does not throw: it is a row, and `ok` is false. */
export interface Result {
  ok: boolean;
  /** For `jobs.get`. Null if there was nothing to start. */
  job: string | null;
  /** `running` after `wait: false`. */
  state: JobOutcome['state'];
  months: MonthRow[];
  /** Rows read and rejected, and the guesses made, for a delivery that was read. */
  report?: ReadingReport;
  /** What a job of `analyze` has archived. */
  runs?: RunRow[];
}

export type MonthRow = Omit<OutcomeRow, 'note'> & { note: string | null };

async function resultOf(running: Promise<JobOutcome>): Promise<Result> {
  const outcome = await running;
  return { ok: outcome.state === 'done' || outcome.state === 'running', ...outcome };
}

type Abortable = Pick<CommonOptions, 'signal'>;

export interface JobHandle {
  readonly id: string;
  /** Its row of `jobs.list`, with its dataset and its page in the Temporal UI. */
  describe(options?: Abortable): Promise<JobDescription>;
  /** Each stage of each month, with its time and attempts. */
  stages(options?: Abortable): Promise<StageRow[]>;
  /** The stages that are under way now. */
  progress(options?: Abortable): Promise<Progress[]>;
  /** Waits until it ends, or waits for an operator. */
  result(options?: Abortable): Promise<Result>;
  /** Stops it, and gives the months that it has loaded. */
  cancel(options?: Abortable): Promise<Result>;
}

type Options<Own = unknown> = Own & CommonOptions;
type DryRun = { dryRun: true };
type RealRun = { dryRun?: false };
type Files = string | readonly string[];

/** The operations of the `flightgraph` command, on one dataset. Options are its flags in camelCase. */
export class Flightgraph implements AsyncDisposable {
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

  /** Checks a call's options, and gives the session for it. */
  #sessionFor(method: Method, options: unknown): Session {
    const { dataset = this.#own.dataset, signal } = checkMethodOptions(method, options);
    signal?.throwIfAborted();
    if (signal) return new BorrowedSession(this.#own, { dataset, signal });
    const session = this.#sessions.get(dataset) ?? new BorrowedSession(this.#own, { dataset });
    this.#sessions.set(dataset, session);
    return session;
  }

  async #call<T>(method: Method, options: unknown, work: (session: Session) => Promise<T>): Promise<T> {
    const session = this.#sessionFor(method, options);
    return untilAborted(work(session), session.signal);
  }

  /** Delivers files, loads their months and archives the analyses. With `dryRun`, it is `inspect`. */
  ingest(files: Files, options: Options<DeliverOptions & DryRun>): Promise<Inspection>;
  ingest(files: Files, options?: Options<DeliverOptions & RealRun>): Promise<Result>;
  async ingest(files: Files, options: Options<DeliverOptions & (DryRun | RealRun)> = {}): Promise<Result | Inspection> {
    return this.#call<Result | Inspection>('ingest', options, (session) =>
      options.dryRun ? this.inspect(files, options) : resultOf(deliver(session, [files].flat(), options, true)),
    );
  }

  /** Delivers and reads files, without loading. */
  async upload(files: Files, options: Options<Omit<DeliverOptions, 'routesOnly'>> = {}): Promise<Result> {
    return this.#call('upload', options, (session) => resultOf(deliver(session, [files].flat(), options, false)));
  }

  /** `ingest --dry-run`: what the files read as, with no service. */
  async inspect(files: Files, options: Options<DeliverOptions> = {}): Promise<Inspection> {
    return this.#call('ingest', options, async (session) =>
      (await import('./inspect.ts')).inspect(session, [files].flat(), options),
    );
  }

  async download(from: string, to = from, options: Options<DownloadOptions> = {}): Promise<Result> {
    return this.#call('download', options, (session) => resultOf(download(session, from, to, options)));
  }

  /** With `dryRun`, it is `planBackfill`. */
  backfill(from: string, to: string, options: Options<BackfillOptions & DryRun>): Promise<PlannedStep[]>;
  backfill(from: string, to: string, options?: Options<BackfillOptions & RealRun>): Promise<Result>;
  async backfill(
    from: string,
    to: string,
    options: Options<BackfillOptions & (DryRun | RealRun)> = {},
  ): Promise<Result | PlannedStep[]> {
    return this.#call<Result | PlannedStep[]>('backfill', options, (session) =>
      options.dryRun ? plan(session, from, to, options) : resultOf(backfill(session, from, to, options)),
    );
  }

  /** `backfill --dry-run`. */
  async planBackfill(from: string, to: string, options: Options<BackfillOptions> = {}): Promise<PlannedStep[]> {
    return this.#call('backfill', options, (session) => plan(session, from, to, options));
  }

  /** With `check`, it throws if anything is failed, held or overdue, or no worker is polling. */
  async status(options: Options<{ check?: boolean }> = {}): Promise<StatusRow[]> {
    return this.#call('status', options, async (session) => {
      const rows = await status(session);
      if (options.check) await checkStatus(session, rows);
      return rows;
    });
  }

  /** What `append` has added to a month, or to all. */
  async pieces(month?: string, options: Options = {}): Promise<PieceRow[]> {
    return this.#call('pieces', options, (session) => pieces(session, month));
  }

  /** Resumes a failed month, or with none, all that has failed. */
  async retry(month?: string, options: Options<WorkflowOptions> = {}): Promise<Result> {
    return this.#call('retry', options, (session) => resultOf(retry(session, month, options)));
  }

  /** Takes a month out of the graph. Given a piece's name, or the workflow id of a piece or of a failed or held delivery, withdraws that. */
  async remove(month: string, options: Options<WorkflowOptions> = {}): Promise<Result> {
    return this.#call('remove', options, (session) => resultOf(remove(session, month, options)));
  }

  async reference(files: Files, options: Options<ReferenceOptions> = {}): Promise<ReferenceImport> {
    return this.#call('reference', options, async (session) =>
      (await import('./reference.ts')).importReference(session, [files].flat(), options),
    );
  }

  /** The rejected rows as CSV, in pieces of text. */
  async *rejects(month?: string, options: Options = {}): AsyncIterable<string> {
    for await (const text of rejects(this.#sessionFor('rejects', options), month)) {
      options.signal?.throwIfAborted();
      yield text;
    }
  }

  /** All rows of an analysis. Those of a built-in one are typed by its name. */
  async query<Name extends string>(analysis: Name, options: Options<QueryOptions> = {}): Promise<RowOf<Name>[]> {
    return this.#call('query', options, async () => {
      const rows: RowOf<Name>[] = [];
      for await (const row of this.stream(analysis, options)) rows.push(row);
      return rows;
    });
  }

  /** The rows of an analysis one by one, for listings too long to hold. */
  async *stream<Name extends string>(analysis: Name, options: Options<QueryOptions> = {}): AsyncIterable<RowOf<Name>> {
    const session = this.#sessionFor('query', options);
    const { table, close } = await query(session, analysis, {
      ...options,
      dataset: undefined,
      format: undefined,
      signal: undefined,
    });
    try {
      for await (const rows of chunksOf(table)) {
        session.signal?.throwIfAborted();
        yield* rows as RowOf<Name>[];
      }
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
    return this.#call('sql', options, async (session) => {
      if (options.tables) return allRows(await sqlTables(session, options));
      return (await runSql(session, { text, values: parameters, options }, allRows)) ?? [];
    });
  }

  /** Runs a read-only statement. `$dataset` is this client's dataset. */
  async cypher(
    statement: string,
    parameters: Record<string, unknown> = {},
    options: Options<{ partial?: boolean; param?: Record<string, unknown> }> = {},
  ): Promise<Row[]> {
    return this.#call('cypher', options, async (session) =>
      allRows(await runCypher(session, statement, { ...options.param, ...parameters }, options)),
    );
  }

  /** Gives the run, or with `eachMonth` or `stale` several. With `wait: false`, both ids are the job's. */
  analyze(options: Options<AnalyzeOptions & Several & { wait: false }>): Promise<{ job: string; workflowId: string }>;
  analyze(
    options: Options<AnalyzeOptions & { wait?: true } & ({ eachMonth: true } | { stale: true })>,
  ): Promise<RunRow[]>;
  analyze(options?: Options<AnalyzeOptions & { wait?: true; eachMonth?: false; stale?: false }>): Promise<RunRow>;
  async analyze(options: Options<AnalyzeOptions & WaitOptions & Several> = {}): Promise<object> {
    return this.#call<object>('analyze', options, async (session) => {
      if (options.wait !== false)
        return options.eachMonth === true || options.stale
          ? analyzeSeveral(session, options)
          : analyze(session, options);
      const job = await startAnalysis(session, options);
      return { job, workflowId: job };
    });
  }

  /** Writes a period's report, and gives the file's path. */
  async report(options: Options<ReportOptions> = {}): Promise<string> {
    return this.#call('report', options, (session) => writeReport(session, options));
  }

  /** Writes a period's network for other programs, and gives the paths of the files. */
  async export(options: Options<ExportOptions>): Promise<string[]> {
    return this.#call('export', options, async (session) =>
      (await import('./export.ts')).exportNetwork(session, options),
    );
  }

  readonly archive = {
    list: async (options: Options<{ period?: string }> = {}): Promise<ListedRun[]> =>
      this.#call('archive.list', options, (session) => archivedRuns(session, options)),
    /** The rows of one result of a run, or of `latest`. */
    read: async <Name extends string>(
      run: string,
      analysis: Name,
      options: Options<{ period?: string }> = {},
    ): Promise<RowOf<Name>[]> =>
      this.#call(
        'archive.read',
        options,
        async (session) => (await readArchived(session, run, analysis, options)).rows as RowOf<Name>[],
      ),
    /** Copies a run, `latest` or `all` into a folder. */
    get: async (run: string, options: Options<{ out: string; period?: string }>): Promise<RunRow[]> =>
      this.#call('archive.get', options, (session) => fetchArchive(session, run, options)),
    remove: async (run: string, options: Options = {}): Promise<RunRow[]> =>
      this.#call('archive.remove', options, (session) => removeRun(session, run)),
  };

  /** What commands, programs, the explorer and schedules have started. */
  readonly jobs = {
    /** The running jobs and the latest others, newest first. */
    list: async (options: Options<{ limit?: number }> = {}): Promise<JobRow[]> =>
      this.#call('jobs.list', options, (session) => jobs(session, options)),
    /** A handle on a job of any dataset. Nothing is asked until one of its methods is called. */
    get: (id: string): JobHandle => {
      const method =
        <T>(work: (session: Session, job: string) => Promise<T>) =>
        (options: Abortable = {}): Promise<T> =>
          this.#call('job', options, (session) => work(session, id));
      return {
        id,
        describe: method(describeJob),
        stages: method(stagesOfJob),
        progress: method(progressOfJob),
        result: method((session, job) => resultOf(waitForJob(session, job))),
        cancel: method((session, job) => resultOf(cancelJob(session, job))),
      };
    },
  };

  /** SQL statements that are analyses of the dataset's own. `add` takes paths of files or folders, or `{ name, text }`. */
  readonly questions = {
    add: async (given: Statements, options: Options<z.infer<typeof addOptions>> = {}): Promise<QuestionRow[]> =>
      this.#call('questions.add', options, (session) => addQuestions(session, given, options)),
    list: async (options: Options = {}): Promise<QuestionRow[]> =>
      this.#call('steps', options, (session) => listQuestions(session)),
    show: async (name: string, options: Options = {}): Promise<string> =>
      this.#call('steps', options, (session) => showQuestion(session, name)),
    remove: async (name: string, options: Options = {}): Promise<QuestionRow[]> =>
      this.#call('steps', options, (session) => removeQuestion(session, name)),
  };

  /** SQL statements whose rows hold a month. */
  readonly checks = {
    add: async (given: Statements, options: Options<z.infer<typeof addCheckOptions>> = {}): Promise<ListedCheck[]> =>
      this.#call('checks.add', options, (session) => addChecks(session, given, options)),
    list: async (options: Options = {}): Promise<ListedCheck[]> =>
      this.#call('steps', options, (session) => listChecks(session)),
    show: async (name: string, options: Options = {}): Promise<string> =>
      this.#call('steps', options, (session) => showCheck(session, name)),
    remove: async (name: string, options: Options = {}): Promise<ListedCheck[]> =>
      this.#call('steps', options, (session) => removeCheck(session, name)),
    /** Runs one check, or all, on the loaded months. */
    run: async (name?: string, options: Options<{ period?: string }> = {}): Promise<CheckRow[]> =>
      this.#call('checks.run', options, (session) => runStoredChecks(session, name, options)),
  };

  /** Who hears of each load. */
  readonly hook = {
    set: async (options: Options<z.input<typeof hookOptions>>): Promise<HookRow[]> =>
      this.#call('hook.set', options, (session) => setHook(session, options)),
    show: async (options: Options = {}): Promise<HookRow[]> =>
      this.#call('steps', options, (session) => showHook(session)),
    remove: async (options: Options = {}): Promise<HookRow[]> =>
      this.#call('steps', options, (session) => removeHook(session)),
  };

  /** The further columns that single flights or trips carry in Neo4j. Loaded months follow a change after `upgrade`. */
  readonly properties = {
    add: async (columns: string | readonly string[], options: Options = {}): Promise<PropertyRow[]> =>
      this.#call('steps', options, (session) => addProperties(session, [columns].flat())),
    list: async (options: Options = {}): Promise<PropertyRow[]> => this.#call('steps', options, listProperties),
    remove: async (columns: string | readonly string[], options: Options = {}): Promise<PropertyRow[]> =>
      this.#call('steps', options, (session) => removeProperties(session, [columns].flat())),
  };

  /** Checks the services, and that files, ledger, graph and archive agree. What is wrong is a row, and `ok` is false. */
  async verify(options: Options<{ period?: string }> = {}): Promise<Verification> {
    return this.#call('verify', options, async (session) =>
      (await import('./verification/verify.ts')).verify(session, options),
    );
  }

  /** Brings what an earlier release stored up to date, and reads again the months that gain from it. It does not ask. */
  upgrade(options: Options<WorkflowOptions & DryRun>): Promise<UpgradePlan>;
  upgrade(options?: Options<WorkflowOptions & RealRun & { yes?: boolean }>): Promise<Result>;
  async upgrade(options: Options<WorkflowOptions & (DryRun | RealRun)> = {}): Promise<Result | UpgradePlan> {
    return this.#call<Result | UpgradePlan>('upgrade', options, (session) =>
      options.dryRun ? planUpgrade(session) : resultOf(upgrade(session, options)),
    );
  }

  /** `upgrade --dry-run`: what that would do, and what it costs. */
  async planUpgrade(options: Options = {}): Promise<UpgradePlan> {
    return this.#call('upgrade', options, (session) => planUpgrade(session));
  }

  /** Deletes the clean files and archived runs that have been superseded, and says what that was. It does not ask. */
  async prune(options: Options<PruneOptions & { yes?: boolean }> = {}): Promise<PruneRow[]> {
    return this.#call('prune', options, (session) => {
      if (options.yes === false) throw new UsageError('Nothing was deleted, because `yes` is false.');
      return pruneDataset(session, options);
    });
  }

  /** Rebuilds the ledger, the graph and the schedules of every dataset from the bucket, where they are lost. */
  async restore(options: Omit<Options<WorkflowOptions>, 'dataset'> = {}): Promise<RestoredRow[]> {
    return this.#call('restore', options, (session) => restore(session, options));
  }

  /** All datasets, and not only this client's. */
  readonly datasets = {
    list: async (options: Omit<CommonOptions, 'dataset'> = {}): Promise<DatasetRow[]> =>
      this.#call('datasets.list', options, listDatasets),
    /** Deletes a dataset for good, with its files in raw/, and says what that was. It does not ask. */
    drop: async (name: string, options: Abortable & { yes?: boolean } = {}): Promise<DatasetContents> =>
      this.#call('datasets.drop', options, async (own) => {
        if (options.yes === false) throw new UsageError('Nothing was deleted, because `yes` is false.');
        const session = new BorrowedSession(own, { dataset: parseDataset(name) });
        const contents = await planDrop(session);
        session.signal?.throwIfAborted();
        await dropDataset(session);
        return contents;
      }),
  };

  /** Each call takes one schedule's name, or none for both. */
  readonly schedule = {
    install: async (name?: ScheduleName, options: Options<schedules.ScheduleSettings> = {}): Promise<ScheduleRow[]> =>
      this.#call('schedule.install', options, (session) => schedules.installSchedules(session, name, options)),
    list: async (name?: ScheduleName, options: Options = {}): Promise<ScheduleRow[]> =>
      this.#call('schedule', options, (session) => schedules.listSchedules(session, name)),
    pause: this.#scheduleChange('pause'),
    resume: this.#scheduleChange('resume'),
    remove: this.#scheduleChange('remove'),
    trigger: async (name?: ScheduleName, options: Options<WaitOptions> = {}): Promise<schedules.TriggeredRun[]> =>
      this.#call('schedule.trigger', options, (session) => schedules.triggerSchedules(session, name, options)),
  };

  #scheduleChange(
    change: 'pause' | 'resume' | 'remove',
  ): (name?: ScheduleName, options?: Options) => Promise<ScheduleRow[]> {
    return async (name, options = {}) =>
      this.#call('schedule', options, (session) => schedules.changeSchedules(session, change, name));
  }

  /** Closes the connections, so that the process can end. Local services stay up. */
  async close(): Promise<void> {
    await this.#own.close();
  }

  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
