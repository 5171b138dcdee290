// Finds the months that an earlier release read, and that gain from being read again.
import { areMostDays } from '../model/calendar/coverage.ts';
import type { Month } from '../model/calendar/month.ts';
import type { Period } from '../model/calendar/period.ts';
import { KINDS } from '../model/kinds.ts';
import { hasOutdatedEdges } from '../model/ledger/edge-properties.ts';
import type { AcceptedMonth } from '../model/ledger/ledger.ts';
import type { Load } from '../model/ledger/load.ts';
import { countedPieces } from '../model/ledger/pieces.ts';
import type { PinnedPart } from '../model/records/delivery.ts';
import {
  COUNTS_ONCE,
  dueMigrations,
  gainsOver,
  isOfSeveral,
  PROPERTIES_GAIN,
  SMALL_MONTH_GAIN,
  type UpgradePlan,
} from '../model/upgrade.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited } from '../util/async.ts';
import { compareText } from '../util/words.ts';
import { findStoredMonth, readMonthManifest, readReading } from './bucket/clean.ts';
import { readDeliveryRecord } from './bucket/deliveries.ts';
import { isDownload } from './bucket/keys.ts';
import { readLedger } from './bucket/ledger.ts';
import { areInRaw } from './bucket/raw-objects.ts';
import { readSteps } from './bucket/steps.ts';
import { listLoads } from './graph/loads.ts';
import { countDoubles } from './parquet/checksums.ts';
import type { Stores } from './stores.ts';

export interface Rereadings {
  plan: UpgradePlan;
  /** Oldest first, each with the months that are wanted of it. */
  deliveries: { delivery: string; period: Period }[];
  /** The months that have been read again, while Neo4j still has their earlier reading or none, and those whose edges are outdated. */
  unloaded: Month[];
}

/** All of it follows from what is stored, so an upgrade that was stopped goes on where it was. */
export async function findRereadings(stores: Stores, dataset: string, onRead?: () => void): Promise<Rereadings> {
  const { bucket, graph } = stores;
  const [ledger, loads] = await Promise.all([readLedger(bucket, dataset), listLoads(graph, dataset)]);
  const acceptedOf = (month: Month): AcceptedMonth | null => {
    const entry = ledger.months[month];
    return entry?.removed === null ? entry.accepted : null;
  };
  const describe = async (reading: string): Promise<{ gains: string[]; sources: PinnedPart[]; isOld: boolean }> => {
    const manifest = await readReading(bucket, dataset, reading);
    onRead?.();
    const isOld = manifest.readerVersion < COUNTS_ONCE.readerVersion;
    return { gains: gainsOver(manifest), sources: manifest.sources, isOld };
  };
  const doubled = new Map<string, Promise<boolean>>();
  const countsTwice = (month: Month, reading: string): Promise<boolean> => {
    const key = `${month} ${reading}`;
    const found = doubled.get(key) ?? hasDoubles(stores, dataset, month, reading).finally(onRead);
    doubled.set(key, found);
    return found;
  };

  const byDelivery = new Map<string, { delivery: string; reading: string; months: Month[]; isSmall: boolean }>();
  for (const month of Object.keys(ledger.months).sort()) {
    const [accepted, entry] = [acceptedOf(month), ledger.months[month]];
    const small =
      (accepted ?? entry?.removed)
        ? []
        : (entry?.held ?? []).filter(({ stray, days }) => stray && areMostDays(month, days.length));
    for (const { delivery, reading } of accepted ? countedPieces(accepted) : small) {
      const key = `${delivery} ${reading}`;
      const { months = [], isSmall = false } = byDelivery.get(key) ?? {};
      byDelivery.set(key, { delivery, reading, months: [...months, month], isSmall: isSmall || !accepted });
    }
  }
  const described = await mapLimited([...byDelivery.values()], 4, async (each) => {
    const { gains, sources, isOld } = await describe(each.reading);
    if (isOld && each.isSmall) gains.push(SMALL_MONTH_GAIN);
    for (const month of isOld ? each.months : []) {
      if (!(await countsTwice(month, acceptedOf(month)?.reading ?? each.reading))) continue;
      gains.push(COUNTS_ONCE.gain);
      break;
    }
    return { ...each, gains, sources };
  });
  const outdated = described
    .filter(({ gains }) => gains.length > 0)
    .sort((a, b) => compareText(a.delivery, b.delivery));
  const readable = (
    await mapLimited(outdated, 4, async (each) =>
      (await areInRaw(bucket, each.sources).finally(onRead)) ? [each] : [],
    )
  ).flat();

  const isBehind = async ({ month, reading }: Load): Promise<boolean> => {
    if ((acceptedOf(month)?.reading ?? reading) === reading) return false;
    const { pieces = [reading] } = await readMonthManifest(bucket, dataset, month, reading);
    const described = await mapLimited(pieces, 8, describe);
    if (described.some(({ gains }) => gains.length > 0)) return true;
    return described.some(({ isOld }) => isOld) && countsTwice(month, reading);
  };
  const published = loads.filter(({ state }) => state === 'published');
  // A month that was strays has no load yet. If its file came by `ingest`, no backfill is expected to bring one.
  const isNew = async (month: Month): Promise<boolean> => {
    const { planned, failure } = ledger.months[month] ?? {};
    const accepted =
      planned === undefined && !failure && !loads.some((load) => load.month === month) && acceptedOf(month);
    return accepted ? (await readDeliveryRecord(bucket, dataset, accepted.delivery)).load : false;
  };
  const { properties = [] } = await readSteps(bucket, dataset);
  const reshaped = published.filter((load) => acceptedOf(load.month) && hasOutdatedEdges(load, properties, published));
  const unloaded = (
    await mapLimited(Object.keys(ledger.months).sort(), 1, async (month) => {
      const load = published.find((each) => each.month === month);
      return (await (load ? reshaped.includes(load) || isBehind(load) : isNew(month))) ? [month] : [];
    })
  ).flat();

  const monthsOf = (some: typeof outdated): Month[] => some.flatMap(({ months }) => months);
  const months = [...new Set([...monthsOf(readable), ...unloaded])].sort();
  const sizes = readable.flatMap(({ sources }) => sources.map(({ size }) => size));
  return {
    plan: {
      migrations: dueMigrations(ledger),
      gains: [...new Set(readable.flatMap(({ gains }) => gains)), ...(reshaped.length > 0 ? [PROPERTIES_GAIN] : [])],
      months,
      files: sizes.length,
      bytes: sumOf(sizes, (size) => size),
      flights: sumOf(published, ({ month, routesOnly, edges }) => (months.includes(month) && !routesOnly ? edges : 0)),
      overwritten: [...new Set(monthsOf(outdated.filter((each) => !readable.includes(each))))].sort(),
    },
    deliveries: readable.map(({ delivery, months: [first = '', ...later] }) => ({
      delivery,
      period: { first, last: later.at(-1) ?? first },
    })),
    unloaded,
  };
}

/** BTS's own zips have no flight twice, which spares a long series from being fetched. Pieces that are not yet joined have none either. */
async function hasDoubles(
  { bucket, parquet, scratch }: Stores,
  dataset: string,
  month: Month,
  reading: string,
): Promise<boolean> {
  const manifest = await findStoredMonth(bucket, dataset, month, reading);
  if (!manifest || (!isOfSeveral(manifest) && manifest.sources.every(({ key }) => isDownload(key)))) return false;
  const [kind, path] = [KINDS[manifest.kind], await parquet.path(manifest.parquet.key)];
  return (await scratch.use((spillFolder) => countDoubles({ kind, path, spillFolder }, isOfSeveral(manifest)))) > 0;
}
