import { mkdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { describerOf, joinLists } from '../../formats/apply-lists.ts';
import type { LocalFile } from '../../formats/containers/local-file.ts';
import { readingVersions } from '../../formats/read-delivery.ts';
import { MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import { filledColumns } from '../../model/records/clean-files.ts';
import type { StoredObject } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { versioned } from '../../stores/bucket/reference.ts';
import { hashFile } from '../../stores/disk/hashing.ts';
import type { Scratch } from '../../stores/disk/scratch.ts';
import { scanOnce } from '../../stores/scans/kinds.ts';
import { readHere, readLists } from '../read-files.ts';
import type { Listener } from '../session.ts';
import { type Entry, type EntryMonth, REJECTS_FILE } from './entry.ts';
import type { FileRequest } from './options.ts';

/** Each question parses all routes in an entry. Beyond this many, scanning the months that it asks about is quicker. */
const MOST_ROUTES_KEPT = 2 * MOST_ROUTES_AT_ONCE;

export type HashedFile = LocalFile & { size: number; sha256: string };

export interface EntryRequest extends Pick<FileRequest, 'read' | 'readLists'> {
  key: string;
  parts: HashedFile[];
  lists: HashedFile[];
  withSpares: boolean;
}

/** Reads the files into `folder`, and finds what a load of each month would put into the graph. */
export async function makeEntry(
  request: EntryRequest,
  folder: string,
  scratch: Scratch,
  listener: Listener,
): Promise<Entry> {
  const { key, parts, read: options } = request;
  const notices: string[] = [];
  const { added: imported } = await readLists(request.lists, request.readLists, scratch, {
    say: (line) => notices.push(line),
  });
  const keep = async (path: string, name: string): Promise<StoredObject> => {
    await rename(path, join(folder, name));
    return { key: name, ...(await hashFile(join(folder, name))) };
  };
  return scratch.use(async (work) => {
    const reading = await readHere(
      { parts, options, imported, skipsSpares: !request.withSpares, scratch: work },
      listener,
    );
    const { kind, report, rejectedByPart, rejectsPath } = reading;
    const rejects = rejectsPath === null ? null : await keep(rejectsPath, REJECTS_FILE);
    const shared = {
      format: FORMAT_VERSION,
      reading: key,
      kind,
      ...(await readingVersions(imported)),
      options,
      rejects,
    };
    const sources = parts.map(({ name, size, sha256 }, at) => {
      return { key: name, name, size, sha256, etag: '', rejected: rejectedByPart[at] ?? 0 };
    });

    const months: EntryMonth[] = [];
    const codes = new Set<string>();
    let routeCount = 0;
    const spillFolder = join(work, 'spill');
    await mkdir(spillFolder);
    for (const { path, ...summary } of report.refusal === null ? reading.months : []) {
      const routes = await scanOnce(
        kind,
        { files: [{ month: summary.month, path, columns: filledColumns(summary) }], places: [], spillFolder },
        (scans) => scans.routes(),
      );
      for (const { origin, destination } of routes) codes.add(origin).add(destination);
      const parquet = await keep(path, `${summary.month}.parquet`);
      const manifest = {
        ...shared,
        ...summary,
        parquet,
        sources: sources.filter((_, at) => summary.parts.includes(at)),
      };
      months.push({ manifest, routes: (routeCount += routes.length) <= MOST_ROUTES_KEPT ? routes : null });
    }

    const joined = await joinLists(
      kind,
      imported,
      reading.months.filter(({ stray }) => !stray),
    );
    notices.push(...joined.matches.map(({ message }) => message));
    const places = [...codes].map(await describerOf(kind, imported, joined.places));
    return { report, months, places, reference: versioned(imported), notices };
  });
}
