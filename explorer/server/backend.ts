import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Context } from 'hono';
import { needsSpares, prepareAnalysis } from '../../analysis/running/prepare.ts';
import { published, type Published } from '../../client/published.ts';
import { datasetAdditions, openData } from '../../client/query.ts';
import type { Session } from '../../client/session.ts';
import type { Settings } from '../../infra/settings.ts';
import { DEFAULT_DATASET } from '../../model/dataset.ts';
import { scratchOf } from '../../stores/stores.ts';
import type { Job } from '../jobs/jobs.ts';
import type { Reply } from '../jobs/process.ts';
import { flagsIn, type Question, questionOf } from '../question.ts';
import { RequestSession, sharedSession } from '../sessions.ts';
import { JobPool } from './job-pool.ts';
import { Replies } from './replies.ts';
import { Uploads } from './uploads.ts';

export interface Limits {
  timeLimitMs: number;
  mostRows: number;
  allowsSql: boolean;
}

/** A large dropped file takes long to read, so the time limit of questions does not apply to it. */
const PREVIEW_LIMIT_MS = 1_800_000;

/** What the routes share: the connections, the processes, the kept replies and the dropped files. */
export class Backend {
  readonly uploads: Uploads;
  readonly #shared: Session;
  readonly #replies = new Replies();
  /** Each sort of work has processes of its own, so that a costly question holds up no page. */
  readonly #pools: Record<'fronts' | 'chapters' | 'questions', JobPool>;

  private constructor(
    settings: Settings,
    readonly limits: Limits,
    private readonly folder: string,
  ) {
    const processes = Math.min(Math.max(availableParallelism(), 2), 6);
    this.#shared = sharedSession(settings);
    this.uploads = new Uploads(folder);
    this.#pools = {
      fronts: new JobPool(settings, processes, folder),
      chapters: new JobPool(settings, Math.ceil(processes / 2), folder),
      questions: new JobPool(settings, processes + 1, folder),
    };
  }

  static async open(settings: Settings, limits: Limits): Promise<Backend> {
    return new Backend(settings, limits, await scratchOf(settings.home).create());
  }

  sessionOf(context: Context): RequestSession {
    return new RequestSession(this.#shared, context.req.param('dataset') ?? DEFAULT_DATASET);
  }

  /** The question in a request's address, checked against the catalog of its dataset. */
  async questionIn(context: Context): Promise<Question> {
    const session = this.sessionOf(context);
    const additions = await datasetAdditions(session);
    const question = questionOf(context.req.param('name') ?? '', flagsIn(context.req.url), additions);
    // Only the period knows its spare columns.
    if (needsSpares(question.name, question.parameters, additions)) {
      const data = await openData(session, { period: question.period }, { readsRoutes: false, withSpares: true });
      await data.close();
      prepareAnalysis(question.name, question.parameters, data.additions);
    }
    return question;
  }

  /** The reply to a job on the request's dataset, made now or kept from before. */
  async reply(context: Context, jobOf: (now: Published) => Job): Promise<Reply> {
    const session = this.sessionOf(context);
    const { dataset } = session;
    const now = await published(session);
    const job = jobOf(now);
    const { fronts, chapters, questions } = this.#pools;
    const pool =
      job.type === 'front' || job.type === 'warnings' ? fronts : job.type === 'chapters' ? chapters : questions;
    const reply = await this.#replies.get({
      dataset,
      key: JSON.stringify(job),
      left: context.req.raw.signal,
      digest: now.digest,
      digestNow: async () => (await published(session)).digest,
      make: (version, left) => pool.run({ dataset, version, job }, this.limits.timeLimitMs, left),
    });
    // Whoever looks at the map may ask something next.
    if (pool === fronts) this.warmUp(questions);
    return reply;
  }

  preview(context: Context, job: Job & { type: 'preview' | 'preview-list' }): Promise<Reply> {
    const task = { dataset: this.sessionOf(context).dataset, version: '', job };
    return this.#pools.questions.run(task, PREVIEW_LIMIT_MS, context.req.raw.signal);
  }

  /** A process takes a second to start, which can pass while the browser loads the page. */
  warmUp(pool = this.#pools.fronts): void {
    const task = { dataset: DEFAULT_DATASET, version: '', job: { type: 'warm-up' } } as const;
    if (pool.isCold) pool.run(task, this.limits.timeLimitMs, new AbortController().signal).catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.allSettled([...Object.values(this.#pools).map((pool) => pool.close()), this.#shared.close()]);
    await rm(this.folder, { recursive: true, force: true });
  }
}
