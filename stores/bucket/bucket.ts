import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { ListObjectsV2CommandInput, ListObjectsV2CommandOutput, S3 } from '@aws-sdk/client-s3';
import type { S3Connection } from '../../model/connections.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { hashStream, saveStream } from '../disk/hashing.ts';
import { ConditionalWrites } from './conditional-writes.ts';
import { type diagnose, isLoginFault, statusOf } from './s3-errors.ts';
import { contentTypeOf, S3Requests, watched } from './s3-requests.ts';
import type { WriteGuard } from '../write-guard.ts';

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

/** Some stores quote an ETag in a header and not in a listing. */
export function isSameEtag(a: string, b: string): boolean {
  return a.replaceAll('"', '') === b.replaceAll('"', '');
}

/** One S3 bucket. It knows nothing of what the objects mean. */
export class Bucket {
  private readonly s3: S3Requests;
  private readonly conditionalWrites: ConditionalWrites;

  constructor(
    connection: S3Connection,
    readonly guard: WriteGuard,
    explain?: typeof diagnose,
  ) {
    this.s3 = new S3Requests(connection, explain);
    this.conditionalWrites = new ConditionalWrites(this.s3);
  }

  url(key: string): string {
    return this.s3.url(key);
  }

  /** Creates the bucket on a store that is not AWS, where doing so costs nothing and claims no global name. */
  async ensure(): Promise<void> {
    await this.s3.send('', async (s3, Bucket) => {
      try {
        await s3.headBucket({ Bucket });
      } catch (error) {
        if (statusOf(error) !== 404 || !this.s3.connection.endpoint) throw error;
        await s3.createBucket({ Bucket }).catch((conflict: unknown) => {
          if (statusOf(conflict) !== 409) throw conflict;
        });
      }
    });
  }

  head(key: string): Promise<ObjectInfo | null> {
    return this.s3.find(key, async (s3, Bucket) => {
      const {
        ETag = '',
        ContentLength = 0,
        LastModified = new Date(0),
        Metadata,
      } = await s3.headObject({ Bucket, Key: key });
      return { key, etag: ETag, size: ContentLength, modified: LastModified, sha256: Metadata?.sha256 };
    });
  }

  /** With `most`, it stops once it has that many objects. */
  list(prefix: string, most = Infinity): Promise<ObjectInfo[]> {
    return this.s3.send(prefix, async (s3, Bucket) => {
      const objects: ObjectInfo[] = [];
      for await (const page of pagesOf(s3, { Bucket, Prefix: prefix, MaxKeys: Math.min(most, 1000) })) {
        for (const { Key = '', ETag = '', Size = 0, LastModified = new Date(0) } of page.Contents ?? []) {
          objects.push({ key: Key, etag: ETag, size: Size, modified: LastModified });
        }
        if (objects.length >= most) break;
      }
      return objects;
    });
  }

  /** The names of the folders at the top of the bucket. */
  folders(): Promise<string[]> {
    return this.s3.send('', async (s3, Bucket) => {
      const names: string[] = [];
      for await (const page of pagesOf(s3, { Bucket, Delimiter: '/' })) {
        for (const { Prefix = '' } of page.CommonPrefixes ?? []) names.push(Prefix.slice(0, -1));
      }
      return names;
    });
  }

  /** One object to a request, since stores disagree on the checksum that a request for many must carry. */
  async delete(key: string): Promise<void> {
    await this.guard.confirmLately();
    await this.s3.find(key, (s3, Bucket) => s3.deleteObject({ Bucket, Key: key }));
  }

  getText(key: string): Promise<{ text: string; etag: string } | null> {
    return this.s3.find(key, async (s3, Bucket) => {
      const { Body, ETag = '' } = await s3.getObject({ Bucket, Key: key });
      return { text: (await buffer(watched(Body as Readable))).toString(), etag: ETag };
    });
  }

  /**
   * With `ifEtag`, writes only if the object has that ETag, or with null, only if there is none. False when it has changed
   * or the store is too busy. The change can be the echo of one's own write, if its answer was lost.
   */
  async putText(key: string, text: string, ifEtag?: string | null): Promise<boolean> {
    await (ifEtag === undefined ? this.guard.confirmLately() : this.guard.confirm());
    if (ifEtag !== undefined) return this.conditionalWrites.put(key, { Body: text }, ifEtag);
    await this.s3.send(key, (s3, Bucket) =>
      s3.putObject({ Bucket, Key: key, Body: text, ContentType: contentTypeOf(key) }),
    );
    return true;
  }

  /** Uploads a file in one request, on the same condition as `putText`. */
  async putFile(key: string, path: string, ifEtag: string | null, signal?: AbortSignal): Promise<boolean> {
    await this.guard.confirm();
    const { size } = await stat(path);
    const stream = createReadStream(path, { signal }).on('error', () => undefined);
    return this.conditionalWrites
      .put(key, { Body: stream, ContentLength: size }, ifEtag)
      .finally(() => stream.destroy());
  }

  /** Throws unless the store honours conditions on a write. It writes one small object in the dataset. */
  async checkConditionalWrites(dataset: string): Promise<void> {
    await this.conditionalWrites.check(dataset);
  }

  /** Saves an object to disk and hashes it on the way. Null when there is no such object. */
  download(
    key: string,
    path: string,
    { signal, onProgress }: Transfer = {},
  ): Promise<{ etag: string; size: number; sha256: string } | null> {
    return this.s3.find(key, async (s3, Bucket) => {
      const { Body, ETag = '', ContentLength = 0 } = await s3.getObject({ Bucket, Key: key }, { abortSignal: signal });
      const saved = await saveStream(watched(Body as Readable), path, signal, (bytes) =>
        onProgress?.(bytes, ContentLength),
      );
      if (saved.size !== ContentLength)
        throw new Error(`the download ended after ${saved.size} of ${ContentLength} bytes`);
      return { etag: ETag, ...saved };
    });
  }

  /**
   * Hashes an object, or its first `bytes`, and keeps nothing. Null when there is no such object, and 'denied' when the
   * credentials are good but may not read this one.
   */
  hash(
    key: string,
    { signal, onProgress, bytes }: Transfer & { bytes?: number } = {},
  ): Promise<{ etag: string; sha256: string } | 'denied' | null> {
    return this.s3.find(key, async (s3, Bucket) => {
      const Range = bytes === undefined ? undefined : `bytes=0-${bytes - 1}`;
      const object = await s3
        .getObject({ Bucket, Key: key, Range }, { abortSignal: signal })
        .catch(async (error: unknown) => {
          if (statusOf(error) !== 403 || isLoginFault(error)) throw error;
          // If the object may not even be listed, the fault is with the credentials.
          await s3.listObjectsV2({ Bucket, Prefix: key, MaxKeys: 1 }, { abortSignal: signal });
        });
      if (!object) return 'denied';
      const { Body, ETag = '', ContentLength = 0 } = object;
      const { size, sha256 } = await hashStream(watched(Body as Readable), (done) => onProgress?.(done, ContentLength));
      if (size !== ContentLength) throw new Error(`the download ended after ${size} of ${ContentLength} bytes`);
      return { etag: ETag, sha256 };
    });
  }

  /** Uploads a file, even if the key has it already: that is how a damaged object is mended, and checking it would take as long. */
  async upload(key: string, path: string, sha256: string, { signal, onProgress }: Transfer = {}): Promise<void> {
    const { size } = await stat(path);
    await this.guard.confirmLately();
    const { Upload } = await import('@aws-sdk/lib-storage');
    await this.s3.send(key, async (client, Bucket) => {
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
    this.s3.close();
  }
}

async function* pagesOf(client: S3, request: ListObjectsV2CommandInput): AsyncIterable<ListObjectsV2CommandOutput> {
  const { paginateListObjectsV2 } = await import('@aws-sdk/client-s3');
  for await (const page of paginateListObjectsV2({ client }, request)) {
    yield page;
    // The paginator goes on while there is a token. It would never end on a store that puts one on the last page too.
    if (!page.IsTruncated) return;
  }
}
