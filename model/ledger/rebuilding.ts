// A ledger made again from what else is stored. What was last loaded is known. What an operator decided besides is not.
import { counted, listSome } from '../../util/words.ts';
import { describeMonths, type Month } from '../calendar/month.ts';
import { timeOf } from '../calendar/time.ts';
import { fullDigestOf } from '../records/clean-files.ts';
import type { Delivery, MonthManifest, ReadingManifest } from '../records/delivery.ts';
import { withHold } from './acceptance.ts';
import { deliveredMonth } from './comparisons.ts';
import { openDelivery } from './deliveries.ts';
import { dropEmptyEntries, entryOf } from './entries.ts';
import { type DeliveredMonth, emptyLedger, type Ledger } from './ledger.ts';
import { enterCount, markOf, piecesOf, setPieces } from './pieces.ts';

/** What a month was when it was last loaded. */
export interface LastLoad {
  manifest: MonthManifest;
  /** Known only from the graph. */
  routesOnly?: boolean;
  /** Set if it is no longer published: the stamp of its last run. */
  removedAfter?: string;
}

export interface Remains {
  dataset: string;
  /** Oldest first. */
  deliveries: Delivery[];
  readings: ReadingManifest[];
  lastLoads: LastLoad[];
  now: string;
}

const filesOf = (parts: Delivery['parts']): string => JSON.stringify(parts.map(({ name, sha256 }) => [name, sha256]));

/** Gives the ledger, and a sentence on each thing that could not be known. */
export function rebuildLedger(remains: Remains): { ledger: Ledger; unknown: string[] } {
  const { dataset, readings, lastLoads, now } = remains;
  const absorbed = new Set(remains.deliveries.flatMap(({ joined = [] }) => joined));
  const deliveries = remains.deliveries.filter(({ id }) => !absorbed.has(id));
  const ledger: Ledger = { ...emptyLedger(dataset), kind: lastLoads[0]?.manifest.kind ?? null, migrations: [] };
  const areOf = (delivery: Delivery, { sources, options }: ReadingManifest): boolean =>
    delivery.read.month === options.month &&
    (filesOf(delivery.parts) === filesOf(sources) ||
      delivery.parts.every(
        ({ key, etag, sha256 }, at) => !sha256 && sources[at]?.key === key && sources[at].etag === etag,
      ));
  const rowsIn = (delivery: Delivery, reading: ReadingManifest, month: Month): DeliveredMonth[] =>
    reading.months.filter((read) => read.month === month).map((read) => deliveredMonth(delivery, reading, read));

  const untraced: Month[] = [];
  for (const { manifest, routesOnly, removedAfter } of lastLoads) {
    const { month, pieces: joined } = manifest;
    const pieces = (joined ?? [manifest.reading]).flatMap((id) => {
      const reading = readings.find((each) => each.reading === id);
      const delivery = reading && deliveries.findLast((each) => areOf(each, reading) && (joined ?? !each.append));
      return delivery ? rowsIn(delivery, reading, month) : [];
    });
    if (pieces.length < (joined?.length ?? 1)) {
      untraced.push(month);
      continue;
    }
    const entry = entryOf(ledger, month);
    const isAlike = (piece: DeliveredMonth): boolean =>
      pieces.some(({ content, delivery }) => content === piece.content && delivery < piece.delivery);
    setPieces(
      entry,
      pieces.map((piece) => (isAlike(piece) ? { ...piece, onlyAlike: true } : piece)),
      null,
    );
    enterCount(entry, manifest);
    entry.routesOnly = routesOnly ?? deliveries.find(({ id }) => id === entry.accepted?.delivery)?.routesOnly ?? false;
    entry.removed = removedAfter === undefined ? null : now;
    entry.planned = entry.removed ? null : fullDigestOf(manifest);
    // The count is in the ids of the hook's workflows, and must not come to one that it has had.
    entry.told = { digest: entry.planned, changes: timeOf(now).getTime() };
  }

  const loaded = Object.values(ledger.months).flatMap((entry) => entry?.accepted?.pieces ?? entry?.accepted ?? []);
  const newest =
    loaded
      .map(({ delivery }) => delivery)
      .sort()
      .at(-1) ?? '';
  const [held, reopened, passed] = [new Set<Month>(), [] as Delivery[], [] as Delivery[]];
  for (const delivery of deliveries) {
    const own = readings.filter((each) => areOf(delivery, each) && each.report.refusal === null);
    const used = loaded.find((each) => each.delivery === delivery.id)?.reading;
    const reading =
      own.find((each) => each.reading === used) ?? own.sort((a, b) => a.readerVersion - b.readerVersion).at(-1);
    if (!reading?.months.some(({ month, stray }) => !stray && ledger.months[month]?.accepted) && used === undefined) {
      (reading || delivery.id > newest ? reopened : passed).push(delivery);
      continue;
    }
    for (const read of reading?.months ?? []) {
      const [rows] = reading ? rowsIn(delivery, reading, read.month) : [];
      const removedAfter = lastLoads.find(({ manifest }) => manifest.month === read.month)?.removedAfter;
      if (rows && holdIfInDoubt(ledger, read.month, rows, read.stray, removedAfter)) held.add(read.month);
    }
  }
  for (const delivery of reopened) openDelivery(ledger, delivery).isPostponed = true;
  dropEmptyEntries(ledger);

  const monthsWith = (is: (load: LastLoad) => boolean): Month[] =>
    lastLoads.filter(is).map(({ manifest }) => manifest.month);
  const ofMonths = (months: Month[], words: string): string[] =>
    months.length > 0 ? [`${describeMonths(months.sort())}: ${words}`] : [];
  const ofFiles = (some: Delivery[], words: string): string[] => {
    const names = some.flatMap(({ parts }) => parts.map(({ name }) => name));
    return some.length > 0 ? [`${listSome(names, 5)} (${counted(names.length, 'file')}): ${words}`] : [];
  };
  const unknown = [
    ...ofMonths([...held], 'held, since it is not known whether a delivery there was waiting, held or withdrawn.'),
    ...ofMonths(
      monthsWith(({ removedAfter }) => removedAfter !== undefined),
      'taken for removed, since only the archive has it. `backfill --force` brings it back.',
    ),
    ...ofMonths(
      monthsWith((load) => load.routesOnly === undefined && !load.removedAfter),
      'routes-only if its delivery said so. A backfill may have chosen otherwise.',
    ),
    ...ofMonths(untraced, 'the records of its files are lost. The graph keeps what it has.'),
    ...ofFiles(reopened, 'never loaded, so the next backfill decides anew. `remove` those that you had withdrawn.'),
    ...ofFiles(passed, 'left out, since they failed, were withdrawn or were pruned, and later files are loaded.'),
    'Also unknown: the failures of months, which checks were forced, and holds that are older than their month.',
  ];
  return { ledger, unknown };
}

/** Says whether the rows now wait for a decision. */
function holdIfInDoubt(ledger: Ledger, month: Month, rows: DeliveredMonth, stray: boolean, removedAfter = ''): boolean {
  const entry = entryOf(ledger, month);
  const pieces = piecesOf({ ...entry, removed: null });
  if (rows.delivery < removedAfter || pieces.some(({ content }) => content === rows.content)) return false;
  const whole = pieces.find(({ appended }) => !appended);
  if (whole && rows.delivery < whole.delivery) {
    if (rows.appended) whole.tookOver = [...(whole.tookOver ?? []), markOf(rows)];
    return false;
  }
  const isOutdated = pieces.some(
    (piece) =>
      rows.origin !== undefined &&
      piece.origin === rows.origin &&
      piece.delivery > rows.delivery &&
      piece.days.join() === rows.days.join(),
  );
  if (isOutdated || (stray && entry.accepted && !rows.appended)) return false;
  const remedy = 'To load it, add --force. To dismiss it, `remove` its workflow id.';
  const message = `${listSome(rows.files, 3)}: it was not loaded when the ledger of ${month} was lost, and why is not known. ${remedy}`;
  const isStray = stray && !rows.appended;
  entry.held = withHold(entry.held, { ...rows, stray: isStray, message });
  return !isStray;
}
