import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse';
import type { LocalFile } from '../formats/containers/local-file.ts';
import { ensureServices } from '../infra/local/services.ts';
import { localSources } from '../infra/local/worker.ts';
import { sourceConnections } from '../infra/source-settings.ts';
import type { SourceStore } from '../model/connections.ts';
import type { KindName } from '../model/kinds.ts';
import { type ImportedReference, NOTHING_IMPORTED } from '../model/network/reference.ts';
import type { ColumnQuality, ReadingReport } from '../model/records/reading.ts';
import { parseS3Address } from '../model/sources/address.ts';
import { SourceBucket } from '../stores/bucket/source-bucket.ts';
import { localFiles } from './local-files.ts';
import { areS3Addresses, type ReadFlags, readOptionsOf } from './options.ts';
import { readHere } from './read-files.ts';
import type { Session } from './session.ts';
import type { Reading } from '../formats/rows/read-parts.ts';

const REJECTS_SHOWN = 10;

/** What an ingest of the same files would read. */
export interface Inspection {
  /** False if too many rows would be rejected. */
  ok: boolean;
  kind: KindName;
  months: { month: string; flights: number; rejected: number; note: string | null; quality: ColumnQuality[] }[];
  report: ReadingReport;
  /** The first rejected rows, with the columns of the rejects file. */
  rejects: Record<string, string>[];
}

/** For a caller that knows the dataset. */
interface Beyond {
  imported?: ImportedReference;
  /** Called while the reading's files are still there. */
  onReading?: (reading: Reading, parts: readonly LocalFile[]) => Promise<void>;
}

/** Reads files as a delivery would, with no service. It keeps nothing. */
export async function inspect(
  session: Session,
  paths: readonly string[],
  flags: ReadFlags & { match?: string },
  { imported = NOTHING_IMPORTED, onReading }: Beyond = {},
): Promise<Inspection> {
  const options = readOptionsOf(flags);
  const scratch = await mkdtemp(join(tmpdir(), 'flightgraph-'));
  try {
    const parts = areS3Addresses(paths, flags)
      ? await fetchHere(session, paths, { match: flags.match, folder: scratch })
      : await localFiles(paths);
    const reading = await readHere({ parts, options, imported, scratch }, session.listener);
    await onReading?.(reading, parts);
    const { kind, months, report, rejectsPath } = reading;
    return {
      ok: report.refusal === null && report.failure === undefined,
      kind,
      months: months.map(({ month, flights, stray, overlap, quality }) => {
        const note = stray ? 'stray' : overlap && `would be held: ${overlap}`;
        return { month, flights, rejected: report.rejected, note, quality };
      }),
      report,
      rejects: rejectsPath === null ? [] : await firstRows(rejectsPath),
    };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function firstRows(path: string): Promise<Record<string, string>[]> {
  const file = createReadStream(path);
  try {
    return (await file.pipe(parse({ columns: true, to: REJECTS_SHOWN })).toArray()) as Record<string, string>[];
  } finally {
    file.destroy();
  }
}

/** Saves what S3 addresses stand for in a folder of this machine, for a dry run, which has no worker. */
async function fetchHere(
  session: Session,
  addresses: readonly string[],
  { match, folder }: { match: string | undefined; folder: string },
): Promise<LocalFile[]> {
  const store = await storeOf(session);
  const files = new Map<string, LocalFile>();
  for (const address of addresses.map(parseS3Address)) {
    const source = new SourceBucket(address, store);
    try {
      for (const object of (await source.listWhole(match)).flatMap(({ objects }) => objects)) {
        const [name, path] = [source.url(object.key), join(folder, `object-${files.size}`)];
        if (files.has(name)) continue;
        await source.download(object, path, {
          onProgress: (done, total) => session.listener.onProgress([{ subject: name, stage: 'download', done, total }]),
        });
        files.set(name, { name, path });
      }
    } finally {
      session.listener.onProgress([]);
      source.close();
    }
  }
  return [...files.values()];
}

/** The local store is started only if the source is in it. */
async function storeOf({ settings, listener }: Session): Promise<SourceStore> {
  const sources = settings.configured.temporal ? settings.sources : localSources(settings);
  const isElsewhere = sources.s3?.endpoint !== undefined;
  const own = isElsewhere ? { bucket: '' } : (await ensureServices(settings, ['s3'], listener.say)).s3;
  return sourceConnections(sources, own).s3;
}
