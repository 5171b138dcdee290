// Stores differ in what they make of If-Match and If-None-Match, and one that ignores them loses updates with no error.
// So a process tries both on a small object before it relies on them.
import type { PutObjectCommandInput } from '@aws-sdk/client-s3';
import pRetry from 'p-retry';
import { ServiceError } from '../../model/errors.ts';
import { datasetOf, keys } from './keys.ts';
import { isMissingBucket, isThrottled, s3CodeOf, statusOf } from './s3-errors.ts';
import { contentTypeOf, type S3Requests } from './s3-requests.ts';

type Content = Pick<PutObjectCommandInput, 'Body' | 'ContentLength'>;
type Condition = { IfNoneMatch: '*' } | { IfMatch: string };

/** How a store wants an ETag written in If-Match. */
type Spelling = (etag: string) => string;

const SPELLINGS: Spelling[] = [(etag) => etag, (etag) => etag.replaceAll('"', '')];
const IF_ABSENT: Condition = { IfNoneMatch: '*' };
const WRONG_ETAG = `"${'0'.repeat(32)}"`;
const PROBE = {
  Body: 'flightgraph writes this object to check that the store honours conditions. It may be deleted.\n',
};

export class ConditionalWrites {
  /** The latest probe, unless it has failed. */
  private probed: Promise<Spelling> | undefined;

  constructor(private readonly s3: S3Requests) {}

  /** Writes only if the object has this ETag, or with null, only if there is none. Says whether it did. */
  async put(key: string, content: Content, etag: string | null): Promise<boolean> {
    const spell = await (this.probed ?? this.check(datasetOf(key)));
    return (await this.send(key, content, etag === null ? IF_ABSENT : { IfMatch: spell(etag) })) === true;
  }

  check(dataset: string): Promise<Spelling> {
    return (this.probed = this.probe(keys.probe(dataset)).catch((error: unknown) => {
      this.probed = undefined;
      throw error;
    }));
  }

  private async probe(key: string): Promise<Spelling> {
    const writes = (condition: Condition): Promise<boolean> =>
      untilUncontended(this.s3.url(key), () => this.send(key, PROBE, condition));
    // The first write creates the object, unless an earlier probe has.
    if ((await writes(IF_ABSENT)) && (await writes(IF_ABSENT))) throw this.unfit(key, 'ignores If-None-Match');
    for (const spell of SPELLINGS) {
      if (!(await this.takesRightEtag(key, spell))) continue;
      if (await writes({ IfMatch: spell(WRONG_ETAG) })) throw this.unfit(key, 'ignores If-Match');
      return spell;
    }
    throw this.unfit(key, 'refuses If-Match even when the ETag is right');
  }

  private takesRightEtag(key: string, spell: Spelling): Promise<boolean> {
    const currentEtag = async (): Promise<string> => {
      const { ETag } = await this.s3.send(key, (s3, Bucket) => s3.headObject({ Bucket, Key: key }));
      if (!ETag) throw this.unfit(key, 'gives no ETag');
      return ETag;
    };
    return untilUncontended(this.s3.url(key), async () => {
      const etag = await currentEtag();
      const result = await this.send(key, PROBE, { IfMatch: spell(etag) });
      // Where an ETag is no hash, another process's probe changes it. A refusal is then right, and shows nothing.
      return result === false && (await currentEtag()) !== etag ? CONTENDED : result;
    });
  }

  /** Whether the condition held, if the store got as far as judging it. */
  private send(key: string, content: Content, condition: Condition): Promise<boolean | typeof CONTENDED> {
    return this.s3.send(key, async (s3, Bucket) => {
      try {
        await s3.putObject({ Bucket, Key: key, ...content, ContentType: contentTypeOf(key), ...condition });
        return true;
      } catch (error) {
        const status = statusOf(error);
        // AWS answers 404 to If-Match if the object has been deleted.
        if (status === 412 || (status === 404 && !isMissingBucket(error, key))) return false;
        if (status === 409 || isThrottled(error)) return CONTENDED;
        if (status !== 501 && s3CodeOf(error) !== 'NotImplemented') throw error;
        throw this.unfit(key, `does not implement ${'IfMatch' in condition ? 'If-Match' : 'If-None-Match'}`);
      }
    });
  }

  private unfit(key: string, fault: string): ServiceError {
    const cause = `the store ${fault}. Without conditional writes, two workers could overwrite each other's changes to the ledger. Use a store that supports them`;
    return this.s3.failure(key, { cause, isLasting: true });
  }
}

const ATTEMPTS = 60;

/** What an attempt gives when another writer was in its way, or the store asked it to slow down. */
export const CONTENDED = Symbol('contended');

/** Repeats an attempt to write an object, with random pauses that spread the writers out. */
export function untilUncontended<T>(url: string, attempt: () => Promise<T | typeof CONTENDED>): Promise<T> {
  let contention: ServiceError | undefined;
  return pRetry(
    async () => {
      const result = await attempt();
      if (result !== CONTENDED) return result;
      throw (contention ??= new ServiceError(
        `${url} could not be written in ${ATTEMPTS} attempts: others kept changing it, or the store kept asking for fewer requests.`,
      ));
    },
    {
      retries: ATTEMPTS - 1,
      minTimeout: 10,
      factor: 1.07,
      randomize: true,
      shouldRetry: ({ error }) => error === contention,
    },
  );
}
