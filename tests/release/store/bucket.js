// A dataset's objects as JSON, and back.
import { isUtf8 } from 'node:buffer';
import { paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';

export function openBucket(env) {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const Bucket = env.FLIGHTGRAPH_BUCKET;
  const s3 = new S3({
    endpoint: env.AWS_ENDPOINT_URL_S3,
    region: env.AWS_REGION,
    credentials: { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY },
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });

  async function list(dataset) {
    const objects = [];
    for await (const { Contents = [] } of paginateListObjectsV2({ client: s3 }, { Bucket, Prefix: `${dataset}/` })) {
      objects.push(...Contents.map(({ Key, ETag }) => ({ key: Key, etag: ETag })));
    }
    return objects;
  }

  async function read({ key, etag }) {
    const { Body, ContentType, Metadata } = await s3.getObject({ Bucket, Key: key });
    const bytes = Buffer.from(await Body.transformToByteArray());
    // Text stays text, so that what the reports have in common is compressed once.
    const encoding = isUtf8(bytes) ? 'utf8' : 'base64';
    return { key, etag, contentType: ContentType, metadata: Metadata, encoding, body: bytes.toString(encoding) };
  }

  async function write({ key, etag, contentType, metadata, encoding, body }) {
    const Body = Buffer.from(body, encoding);
    const { ETag } = await s3.putObject({ Bucket, Key: key, Body, ContentType: contentType, Metadata: metadata });
    if (ETag !== etag) throw new Error(`${key} had the ETag ${etag}, and now has ${ETag}.`);
  }

  /** A multipart upload gives the same bytes another ETag and a new time, as a restored backup has. */
  async function copy(object) {
    const { key: Key, etag, encoding, body } = await read(object);
    const upload = { Bucket, Key, UploadId: (await s3.createMultipartUpload({ Bucket, Key })).UploadId };
    const { ETag } = await s3.uploadPart({ ...upload, PartNumber: 1, Body: Buffer.from(body, encoding) });
    const copied = await s3.completeMultipartUpload({
      ...upload,
      MultipartUpload: { Parts: [{ ETag, PartNumber: 1 }] },
    });
    if (copied.ETag === etag) throw new Error(`${Key} has kept its ETag.`);
  }

  return {
    list,
    copyRaw: async (dataset) => inBatches(await list(`${dataset}/raw`), copy),
    put: (key, Body) => s3.putObject({ Bucket, Key: key, Body }),
    dump: async (dataset) => inBatches(await list(dataset), read),
    /** Leaves the dataset with these objects and no other. Those that it has already are not written again. */
    async restore(dataset, objects) {
      const present = await list(dataset);
      await inBatches(without(present, objects), ({ key }) => s3.deleteObject({ Bucket, Key: key }));
      await inBatches(without(objects, present), write);
    },
    close: () => s3.destroy(),
  };
}

function without(objects, others) {
  const etags = new Map(others.map(({ key, etag }) => [key, etag]));
  return objects.filter(({ key, etag }) => etags.get(key) !== etag);
}

async function inBatches(items, work) {
  const results = [];
  for (let at = 0; at < items.length; at += 16)
    results.push(...(await Promise.all(items.slice(at, at + 16).map(work))));
  return results;
}
