import type { Readable } from 'node:stream';
import type { S3 } from '@aws-sdk/client-s3';
import type { S3Connection } from '../../model/connections.ts';
import { ServiceError } from '../../model/errors.ts';
import { once } from '../../util/async.ts';
import { diagnose, type Diagnosis, isMissingBucket, s3CodeOf, statusOf } from './s3-errors.ts';

type Work<T> = (s3: S3, bucket: string) => Promise<T>;

const IDLE_TIMEOUT_MS = 60_000;
const CONTENT_TYPES: Record<string, string> = {
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  html: 'text/html; charset=utf-8',
};

/** The SDK has no anonymous mode. With credentials it looks for no others, and this signer does not use them. */
const UNSIGNED = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: <Request>(request: Request) => Promise.resolve(request) },
};

const NO_CREDENTIALS = (): Promise<never> =>
  Promise.reject(Object.assign(new Error('There are no credentials.'), { name: 'CredentialsProviderError' }));

/** Sends requests about one bucket through the AWS SDK. An error comes out naming the store, the object and the cause. */
export class S3Requests {
  private client: S3 | undefined;

  constructor(
    readonly connection: S3Connection,
    private readonly explain = diagnose,
  ) {}

  url(key: string): string {
    return `s3://${this.connection.bucket}/${key}`;
  }

  async send<T>(key: string, work: Work<T>): Promise<T> {
    try {
      return await work(await this.open(), this.connection.bucket);
    } catch (error) {
      if (error instanceof ServiceError || (error as Error).name === 'AbortError') throw error;
      const named = await this.withCode(error, key);
      throw this.failure(key, this.explain(named, key, this.connection), named);
    }
  }

  /** Null when there is no such object. */
  find<T>(key: string, work: Work<T>): Promise<T | null> {
    return this.send(key, (s3, bucket) =>
      work(s3, bucket).catch((error: unknown) => {
        if (statusOf(error) !== 404 || isMissingBucket(error, key)) throw error;
        return null;
      }),
    );
  }

  failure(key: string, { cause, isLasting }: Diagnosis, error?: unknown): ServiceError {
    return new ServiceError(`S3 at ${this.connection.endpoint ?? 'AWS'} failed on ${this.url(key)}: ${cause}.`, {
      cause: error,
      code: s3CodeOf(error),
      retryForMs: isLasting ? 0 : undefined,
    });
  }

  close(): void {
    this.client?.destroy();
  }

  /** A refusal of a HEAD has no body, and so no code. If a listing is refused too, its body says why. */
  private async withCode(error: unknown, key: string): Promise<unknown> {
    if (s3CodeOf(error) !== undefined || ![301, 400, 403].includes(statusOf(error))) return error;
    try {
      await this.client?.listObjectsV2({ Bucket: this.connection.bucket, Prefix: key, MaxKeys: 1 });
      return error;
    } catch (refusal) {
      // A listing that fails in another way shows nothing.
      return statusOf(refusal) === statusOf(error) ? refusal : error;
    }
  }

  // The SDK takes a third of a second to import, which commands that never touch the bucket are spared.
  private readonly open = once(async () => {
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const { S3 } = await import('@aws-sdk/client-s3');
    const { endpoint, region, credentials, anonymous, withheld, isSource } = this.connection;
    const checksums = endpoint ? 'WHEN_REQUIRED' : 'WHEN_SUPPORTED';
    return (this.client = new S3({
      endpoint,
      region,
      credentials: credentials && { ...credentials },
      // With a profile named, the chain passes over the keys in the environment.
      ...(withheld === 'environment' && { profile: process.env.AWS_PROFILE ?? 'default' }),
      ...(withheld === 'everywhere' && { credentials: NO_CREDENTIALS }),
      ...(anonymous && UNSIGNED),
      // A source with no endpoint is at AWS, whatever AWS_ENDPOINT_URL says of the pipeline's own store.
      ...(isSource && { followRegionRedirects: true, ignoreConfiguredEndpointUrls: true }),
      forcePathStyle: endpoint !== undefined,
      requestChecksumCalculation: checksums,
      responseChecksumValidation: checksums,
      // No middleware is ever added, and resolving it anew is a fifth of the cost of a small request.
      cacheMiddleware: true,
      requestHandler: { connectionTimeout: 10_000, socketTimeout: IDLE_TIMEOUT_MS },
    }));
  });
}

export function contentTypeOf(key: string): string | undefined {
  return CONTENT_TYPES[key.split('.').at(-1) ?? ''];
}

/** The SDK's timeouts end with the response's headers, so a body that stalls needs one of its own. */
export function watched(body: Readable & { setTimeout?: (ms: number, callback: () => void) => void }): Readable {
  body.setTimeout?.(IDLE_TIMEOUT_MS, () => body.destroy(new Error('the download stalled')));
  return body;
}
