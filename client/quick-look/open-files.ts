import { join } from 'node:path';
import { buildDigest } from '../../infra/package.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { formatPeriod, includesMonth } from '../../model/calendar/period.ts';
import { codeOf, FlightgraphError, InputError, messageOf } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { contentsOf } from '../../model/ledger/load.ts';
import { RouteAdder } from '../../model/network/routes.ts';
import { describeCounts } from '../../model/records/describe-reading.ts';
import { doubtsIn } from '../../model/workflow/read-summary.ts';
import { CacheFolder, type CacheLimits } from '../../stores/disk/cache-folder.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';
import { notedHash } from '../../stores/disk/noted-hashes.ts';
import { Summaries } from '../../stores/disk/summaries.ts';
import type { MonthStore } from '../../stores/period-view.ts';
import { scratchOf } from '../../stores/stores.ts';
import { mapLimited } from '../../util/async.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { localFiles } from '../local-files.ts';
import type { Session } from '../session.ts';
import { type Entry, readEntry, REJECTS_FILE, writeEntry } from './entry.ts';
import type { FileRequest } from './options.ts';

/** The folder of the reading that each session last told of. A program that asks again is not told again. */
const told = new WeakMap<Session, string>();

/** The months that an ingest of the files into an empty dataset would load. */
export async function openFiles(session: Session, request: FileRequest, withSpares = false): Promise<MonthStore> {
  const { entry, folder } = await cachedEntry(session, request, withSpares);
  const { report, places, reference } = entry;
  const rejects = `The rejected rows of --file are in ${join(folder, REJECTS_FILE)}`;
  if (report.refusal !== null) throw new FlightgraphError(`${report.refusal} ${rejects}`, 'bad-input');
  if (told.get(session) !== folder) {
    for (const line of [
      ...noticesOf(entry),
      ...(withSpares ? renamedIn(entry) : []),
      ...(report.rejected > 0 ? [rejects] : []),
    ])
      session.listener.say(line);
    told.set(session, folder);
  }

  const months = entry.months
    .filter(({ manifest }) => !manifest.stray)
    .map(({ manifest, routes }) => ({ month: manifest.month, manifest: { ...manifest, report }, routes }));
  return {
    snapshot(period) {
      const chosen = months.filter(({ month }) => !period || includesMonth(period, month));
      const [doubtful] = request.force ? [] : chosen.filter(({ manifest }) => manifest.overlap !== null);
      if (doubtful) {
        throw new FlightgraphError(
          `${doubtful.month} may be counted twice, because ${doubtful.manifest.overlap ?? ''}. Name only the file that is right, or add --force to count all their rows.`,
          'would-miscount',
        );
      }
      return Promise.resolve({
        loads: chosen.map(({ month, manifest }) => ({ id: manifest.reading, month, ...contentsOf(manifest, true) })),
        places,
        routes: chosen.every(({ routes }) => routes)
          ? new RouteAdder().add(chosen.flatMap(({ routes }) => routes ?? [])).routes
          : null,
      });
    },
    parquet: ({ parquet }) => Promise.resolve(join(folder, parquet)),
    manifest: ({ month }) =>
      Promise.resolve(
        at(
          months,
          months.findIndex((each) => each.month === month),
        ).manifest,
      ),
    questions: () => Promise.resolve([]),
    reference: () => Promise.resolve(reference),
    summaries: new Summaries(new CacheFolder(folder)),
    scratch: scratchOf(session.settings.home),
    whyEmpty(period) {
      const [asked, held] = [
        period ? formatPeriod(period) : 'any month',
        describeMonths(months.map(({ month }) => month)),
      ];
      return Promise.resolve(
        new FlightgraphError(`The files have nothing of ${asked}. They have ${held}.`, 'nothing-loaded', {
          period: asked,
        }),
      );
    },
  };
}

function noticesOf({ report, months, places, reference, notices }: Entry): string[] {
  const strays = months.flatMap(({ manifest: { stray, flights, kind, month } }) =>
    stray
      ? [
          `Left out: ${counted(flights, `stray ${KINDS[kind].edge}`)} of ${month}, too few to be that month. --month ${month} shows them.`,
        ]
      : [],
  );
  const lacksList = reference.version === 'none' && places.some(({ latitude }) => latitude === null);
  const onLists = lacksList ? ['With --file, missing names and coordinates come from --reference LIST.'] : notices;
  return [...doubtsIn(report), describeCounts(report), ...strays, ...onLists];
}

function renamedIn({ report }: Entry): string[] {
  const renamed = new Set(report.tables.flatMap(({ columns }) => columns?.renamed ?? []));
  return renamed.size > 0 ? [`Kept under another name: ${[...renamed].join(', ')}.`] : [];
}

/** About sixty full months, with their summaries. */
const CACHE_LIMITS: CacheLimits = { bytes: 2 ** 30, entries: 500, keptForDays: 1 };

const UNWRITABLE = ['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'ENOTDIR'];

/** The reader brings DuckDB with it, which most questions about a cached file can do without. */
const loadReader = (): Promise<typeof import('./make-entry.ts')> => import('./make-entry.ts');

/** What the files read as, and the folder that has their clean rows. The same bytes are read only once. */
async function cachedEntry(
  session: Session,
  request: FileRequest,
  withSpares: boolean,
): Promise<{ entry: Entry; folder: string }> {
  try {
    return await findOrRead(session, request, withSpares);
  } catch (error) {
    if (!UNWRITABLE.includes(codeOf(error) ?? '')) throw error;
    throw new FlightgraphError(
      `The clean rows cannot be kept in ${session.settings.home} (${messageOf(error)}). Name another folder in FLIGHTGRAPH_HOME.`,
      'cannot-write',
      { path: session.settings.home },
    );
  }
}

async function findOrRead(
  { settings: { home }, listener }: Session,
  { files, lists: listPaths, read, readLists }: FileRequest,
  withSpares: boolean,
): Promise<{ entry: Entry; folder: string }> {
  const cache = new CacheFolder(join(home, 'files'), CACHE_LIMITS);
  const [hashes, scratch] = [new CacheFolder(join(home, 'hashes'), CACHE_LIMITS), scratchOf(home)];
  const found = [await localFiles(files), listPaths.length > 0 ? await localFiles(listPaths) : []];
  const [parts = [], lists = []] = await mapLimited(found, 1, (group) =>
    mapLimited(group, 2, async (file) => ({ ...file, ...(await notedHash(hashes, file.path, loadReader)) })),
  );
  // A name counts too, since it can say which month a file is of.
  const contents = [parts, lists].map((group) => group.map(({ name, sha256 }) => [name, sha256]));
  const inputs = [contents, read, readLists, await buildDigest()];
  const keyOf = (hasSpares: boolean): string => sha256Of(JSON.stringify([inputs, hasSpares])).slice(0, 24);
  const key = keyOf(withSpares);

  // A reading that has the spare columns serves any question.
  for (const candidate of new Set([key, keyOf(true)])) {
    const kept = await cache.findFolder(candidate);
    const entry = kept === null ? null : await readEntry(kept);
    if (kept !== null && entry) return { entry, folder: kept };
    if (kept !== null) await cache.remove(candidate);
  }
  const [{ makeEntry }] = await Promise.all([loadReader(), scratch.sweep({ keepOwn: true })]);
  return scratch.use(async (folder) => {
    const entry = await makeEntry({ key, parts, lists, read, readLists, withSpares }, folder, scratch, listener);
    for (const { name, isUnchanged } of [...parts, ...lists]) {
      if (!(await isUnchanged()))
        throw new InputError(name, 'it changed while it was read', 'Ask again when it is complete');
    }
    await writeEntry(folder, entry);
    return { entry, folder: await cache.moveIn(key, folder) };
  });
}
