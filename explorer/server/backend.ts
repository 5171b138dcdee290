import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Context } from 'hono';
import { published, type Published } from '../../client/published.ts';
import type { Session } from '../../client/session.ts';
import type { Settings } from '../../infra/settings.ts';
import { DEFAULT_DATASET } from '../../model/dataset.ts';
import { scratchOf } from '../../stores/stores.ts';
import type { Job } from '../jobs/jobs.ts';
import type { Reply } from '../jobs/process.ts';
import { RequestSession, sharedSession } from '../sessions.ts';
import { Lane } from './lane.ts';
import { Replies } from './replies.ts';
import { Uploads } from './uploads.ts';

export interface Limits {
  timeLimitMs: number;
  mostRows: number;
}

/** Reading a dropped file is no question, and takes as long as the file is large. */
const PREVIEW_LIMIT_MS = 1_800_000;

/** What the routes share: the connections, the processes, the kept replies and the dropped files. */
export class Backend {
  readonly uploads: Uploads;
  readonly #shared: Session;
  readonly #replies = new Replies();
  /** Each sort of work has processes of its own, so that a costly question holds up no page. */
  readonly #lanes: Record<'sheets' | 'chapters' | 'questions', Lane>;

  private constructor(
    settings: Settings,
    readonly limits: Limits,
    private readonly folder: string,
  ) {
    const processes = Math.min(Math.max(availableParallelism(), 2), 6);
    this.#shared = sharedSession(settings);
    this.uploads = new Uploads(folder);
    this.#lanes = {
      sheets: new Lane(settings, processes, folder),
      chapters: new Lane(settings, Math.ceil(processes / 2), folder),
      questions: new Lane(settings, processes + 1, folder),
    };
  }

  static async open(settings: Settings, limits: Limits): Promise<Backend> {
    return new Backend(settings, limits, await scratchOf(settings.home).create());
  }

  sessionOf(context: Context): RequestSession {
    return new RequestSession(this.#shared, context.req.param('dataset') ?? DEFAULT_DATASET);
  }

  /** The reply to a job on the request's dataset, made now or kept from before. */
  async reply(context: Context, jobOf: (now: Published) => Job): Promise<Reply> {
    const session = this.sessionOf(context);
    const { dataset } = session;
    const now = await published(session);
    const job = jobOf(now);
    const { sheets, chapters, questions } = this.#lanes;
    const lane = job.type === 'sheet' ? sheets : job.type === 'chapters' ? chapters : questions;
    const reply = await this.#replies.get({
      dataset,
      key: JSON.stringify(job),
      left: context.req.raw.signal,
      digest: now.digest,
      digestNow: async () => (await published(session)).digest,
      make: (version, left) => lane.run({ dataset, version, job }, this.limits.timeLimitMs, left),
    });
    // Whoever looks at the map may ask something next.
    if (lane === sheets) this.warmUp(questions);
    return reply;
  }

  preview(context: Context, job: Job & { type: 'preview' }): Promise<Reply> {
    const task = { dataset: this.sessionOf(context).dataset, version: '', job };
    return this.#lanes.questions.run(task, PREVIEW_LIMIT_MS, context.req.raw.signal);
  }

  /** A process takes a second to start, which can pass while the browser loads the page. */
  warmUp(lane = this.#lanes.sheets): void {
    const task = { dataset: DEFAULT_DATASET, version: '', job: { type: 'warm-up' } } as const;
    if (lane.isCold) lane.run(task, this.limits.timeLimitMs, new AbortController().signal).catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.allSettled([...Object.values(this.#lanes).map((lane) => lane.close()), this.#shared.close()]);
    await rm(this.folder, { recursive: true, force: true });
  }
}
