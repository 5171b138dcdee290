import { LRUCache } from 'lru-cache';
import type { Reply } from '../jobs/process.ts';

const MOST_CHARACTERS = 128 * 2 ** 20;

interface PendingReply {
  reply: Promise<Reply>;
  askers: number;
  stop: AbortController;
}

/** One question to one dataset. */
export interface ReplyRequest {
  dataset: string;
  key: string;
  /** Aborted when the asker leaves. */
  left: AbortSignal;
  /** The dataset's digest as it was a moment ago, and how to read it again. */
  digest: string;
  digestNow: () => Promise<string>;
  make: (version: string, left: AbortSignal) => Promise<Reply>;
}

/** Keeps replies for as long as their dataset stays as it is. Those who ask the same thing at once share one piece of work. */
export class Replies {
  readonly #kept = new LRUCache<string, Reply>({
    maxSize: MOST_CHARACTERS,
    sizeCalculation: ({ body }, key) => body.length + key.length,
  });
  readonly #pending = new Map<string, PendingReply>();
  readonly #versions = new LRUCache<string, { digest: string; version: string }>({ max: 1000 });
  #changes = 0;

  async get(request: ReplyRequest): Promise<Reply> {
    const version = this.#versionOf(request.dataset, request.digest);
    const key = `${version} ${request.key}`;
    const kept = this.#kept.get(key);
    if (kept) return kept;

    const pending = this.#pending.get(key) ?? this.#start(key, version, request);
    pending.askers++;
    const leave = (): void => {
      if (--pending.askers > 0) return;
      this.#forget(key, pending.stop);
      pending.stop.abort();
    };
    if (request.left.aborted) leave();
    else request.left.addEventListener('abort', leave);
    return pending.reply;
  }

  #start(key: string, version: string, { dataset, digestNow, make }: ReplyRequest): PendingReply {
    const stop = new AbortController();
    const keep = async (): Promise<Reply> => {
      const reply = await make(version, stop.signal);
      // If a month was published meanwhile, the reply may mix two versions, and must not be kept.
      if (this.#versionOf(dataset, await digestNow()) === version) this.#kept.set(key, reply);
      return reply;
    };
    const pending = { reply: keep().finally(() => this.#forget(key, stop)), askers: 0, stop };
    this.#pending.set(key, pending);
    return pending;
  }

  #forget(key: string, stop: AbortController): void {
    if (this.#pending.get(key)?.stop === stop) this.#pending.delete(key);
  }

  /** A version is never given twice, even to a dataset that returns to an earlier state. */
  #versionOf(dataset: string, digest: string): string {
    const known = this.#versions.get(dataset);
    if (known?.digest === digest) return known.version;
    const version = String(++this.#changes);
    this.#versions.set(dataset, { digest, version });
    return version;
  }
}
