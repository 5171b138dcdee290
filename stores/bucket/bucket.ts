import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { S3 } from '@aws-sdk/client-s3';
import type { S3Connection } from '../../model/connections.ts';
import { messageOf, ServiceError } from '../../model/errors.ts';
import type { OnProgress } from '../../model/exchange/progress.ts';
import { once } from '../../util/once.ts';
import { hashStream, saveStream } from '../disk/hashing.ts';

export interface ObjectInfo {
  key: string;
  etag: string;
  size: number;
  modified: Date;
  /** The hash that flightgraph noted when it wrote the object. Listings lack it. */
  sha256?: string;
}

export interface Transfer {
  signal?: AbortSignal;
  onProgress?: OnProgress;
}

/** Write only if the object has this ETag, or with null, only if there is none. */
type Precondition = string | null;

const IDLE_TIMEOUT_MS = 60_000;
const CONTENT_TYPES: Record<string, string> = {
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  html: 'text/html; charset=utf-8',
};

function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | null)?.$metadata?.httpStatusCode;
}

/** One S3 bucket. It knows nothing of what the objects mean. */
export class Bucket {
  private client: S3 | undefined;

  constructor(private readonly connection: S3Connection) {}

  url(key: string): string {
    return `s3://${this.connection.bucket}/${key}`;
  }

  /** Creates the bucket on a store that is not AWS, where doing so costs nothing and claims no global name. */
  async ensure(): Promise<void> {
    await this.call('', async (s3, Bucket) => {
      try {
        await s3.headBucket({ Bucket });
      } catch (error) {
        if (statusOf(error) !== 404 || !this.connection.endpoint) throw error;
        await s3.createBucket({ Bucket }).catch((conflict: unknown) => {
          if (statusOf(conflict) !== 409) throw conflict;
        });
      }
    });
  }

  head(key: string): Promise<ObjectInfo | null> {
    return this.unless([404], null, key, async (s3, Bucket) => {
      const {
        ETag = '',
        ContentLength = 0,
        LastModified = new Date(0),
        Metadata,
      } = await s3.headObject({ Bucket, Key: key });
      return { key, etag: ETag, size: ContentLength, modified: LastModified, sha256: Metadata?.sha256 };
    });
  }

  list(prefix: string): Promise<ObjectInfo[]> {
    return this.call(prefix, async (s3, Bucket) => {
      const objects: ObjectInfo[] = [];
      let token: string | undefined;
      do {
        const page = await s3.listObjectsV2({ Bucket, Prefix: prefix, ContinuationToken: token });
        for (const { Key = '', ETag = '', Size = 0, LastModified = new Date(0) } of page.Contents ?? []) {
          objects.push({ key: Key, etag: ETag, size: Size, modified: LastModified });
        }
        token = page.IsTruncated ? page.NextContinuationToken : undefined;
      } while (token);
      return objects;
    });
  }

  getText(key: string): Promise<{ text: string; etag: string } | null> {
    return this.unless([404], null, key, async (s3, Bucket) => {
      const { Body, ETag = '' } = await s3.getObject({ Bucket, Key: key });
      return {
        text: (
          await watched(Body as Readable)
            .toArray()
            .then((chunks) => Buffer.concat(chunks as Buffer[]))
        ).toString(),
        etag: ETag,
      };
    });
  }

  /** False when the precondition failed. That can be the echo of one's own write, if its answer was lost. */
  putText(key: string, text: string, precondition?: Precondition): Promise<boolean> {
    const condition = precondition === null ? { IfNoneMatch: '*' } : { IfMatch: precondition };
    return this.unless(precondition === undefined ? [] : [409, 412], false, key, async (s3, Bucket) => {
      await s3.putObject({
        Bucket,
        Key: key,
        Body: text,
        ContentType: CONTENT_TYPES[key.split('.').at(-1) ?? ''],
        ...condition,
      });
      return true;
    });
  }

  /** Saves an object to disk and hashes it on the way. Null when there is no such object. */
  download(
    key: string,
    path: string,
    { signal, onProgress }: Transfer = {},
  ): Promise<{ etag: string; size: number; sha256: string } | null> {
    return this.unless([404], null, key, async (s3, Bucket) => {
      const { Body, ETag = '', ContentLength = 0 } = await s3.getObject({ Bucket, Key: key }, { abortSignal: signal });
      const saved = await saveStream(watched(Body as Readable), path, signal, (bytes) =>
        onProgress?.(bytes, ContentLength),
      );
      if (saved.size !== ContentLength)
        throw new Error(`the download ended after ${saved.size} of ${ContentLength} bytes`);
      return { etag: ETag, ...saved };
    });
  }

  /** Hashes an object, or its first `bytes`, and keeps nothing. Null when there is no such object. */
  hash(
    key: string,
    { signal, onProgress, bytes }: Transfer & { bytes?: number } = {},
  ): Promise<{ etag: string; sha256: string } | 'denied' | null> {
    return this.unless([404], null, key, async (s3, Bucket) => {
      const Range = bytes === undefined ? undefined : `bytes=0-${bytes - 1}`;
      const object = await s3
        .getObject({ Bucket, Key: key, Range }, { abortSignal: signal })
        .catch((error: unknown) => {
          if (statusOf(error) !== 403) throw error;
        });
      if (!object) return 'denied';
      const { Body, ETag = '', ContentLength = 0 } = object;
      const { size, sha256 } = await hashStream(watched(Body as Readable), (done) => onProgress?.(done, ContentLength));
      if (size !== ContentLength) throw new Error(`the download ended after ${size} of ${ContentLength} bytes`);
      return { etag: ETag, sha256 };
    });
  }

  /** Uploads a file, unless the key already holds these bytes. */
  async upload(key: string, path: string, sha256: string, { signal, onProgress }: Transfer = {}): Promise<void> {
    const [{ size }, existing] = await Promise.all([stat(path), this.head(key)]);
    if (existing?.sha256 === sha256 && existing.size === size) return;
    const { Upload } = await import('@aws-sdk/lib-storage');
    await this.call(key, async (client, Bucket) => {
      const Body = createReadStream(path, { highWaterMark: 2 ** 20, signal });
      const upload = new Upload({
        client,
        params: { Bucket, Key: key, Body, Metadata: { sha256 } },
        // In parts, so that a part that fails is sent again by itself. One request would save half a second a month.
        partSize: 2 ** 24,
        queueSize: 3,
      });
      upload.on('httpUploadProgress', ({ loaded = 0 }) => onProgress?.(loaded, size));
      await upload.done();
    });
  }

  close(): void {
    this.client?.destroy();
  }

  // The SDK takes a third of a second to import, which commands that never touch the bucket are spared.
  private readonly open = once(async () => {
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const { S3 } = await import('@aws-sdk/client-s3');
    const { endpoint, region, credentials } = this.connection;
    const checksums = endpoint ? 'WHEN_REQUIRED' : 'WHEN_SUPPORTED';
    return (this.client = new S3({
      endpoint,
      region,
      credentials: credentials && { ...credentials },
      forcePathStyle: endpoint !== undefined,
      requestChecksumCalculation: checksums,
      responseChecksumValidation: checksums,
      requestHandler: { connectionTimeout: 10_000, socketTimeout: IDLE_TIMEOUT_MS },
    }));
  });

  private call<T>(key: string, work: (s3: S3, bucket: string) => Promise<T>): Promise<T> {
    return this.unless([], undefined as T, key, work);
  }

  /** Gives `fallback` for the listed HTTP statuses. Any other error comes out naming the store and the object. */
  private async unless<T>(
    statuses: number[],
    fallback: T,
    key: string,
    work: (s3: S3, bucket: string) => Promise<T>,
  ): Promise<T> {
    try {
      return await work(await this.open(), this.connection.bucket);
    } catch (error) {
      const status = statusOf(error) ?? 0;
      const noBucket = (error as Error).name === 'NoSuchBucket' || (status === 404 && key === '');
      if (statuses.includes(status) && !noBucket) return fallback;
      if ((error as Error).name === 'AbortError') throw error;
      const cause = noBucket
        ? 'the bucket does not exist. Create it, or check FLIGHTGRAPH_BUCKET'
        : status === 403
          ? 'access is denied. Check the AWS_* credentials and their permissions'
          : messageOf(error);
      throw new ServiceError(`S3 at ${this.connection.endpoint ?? 'AWS'} failed on ${this.url(key)}: ${cause}.`, {
        cause: error,
      });
    }
  }
}

/** The SDK's timeouts end with the response's headers, so a body that stalls needs one of its own. */
function watched(body: Readable & { setTimeout?: (ms: number, callback: () => void) => void }): Readable {
  body.setTimeout?.(IDLE_TIMEOUT_MS, () => body.destroy(new Error('the download stalled')));
  return body;
}
