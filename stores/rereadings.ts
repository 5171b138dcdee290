// Finds the months that an earlier release read, and that gain from being read again.
import type { Month } from '../model/calendar/month.ts';
import type { Period } from '../model/calendar/period.ts';
import type { AcceptedMonth } from '../model/ledger/ledger.ts';
import type { Load } from '../model/ledger/load.ts';
import { countedPieces } from '../model/ledger/pieces.ts';
import { dueMigrations, gainsOver, type UpgradePlan } from '../model/upgrade.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited } from '../util/async.ts';
import { compareText } from '../util/words.ts';
import { readMonthManifest, readReading } from './bucket/clean.ts';
import { readLedger } from './bucket/ledger.ts';
import { stillInRaw } from './bucket/raw-objects.ts';
import { listLoads } from './graph/loads.ts';
import type { Stores } from './stores.ts';

export interface Rereadings {
  plan: UpgradePlan;
  /** Oldest first, each with the months that are wanted of it. */
  deliveries: { delivery: string; period: Period }[];
  /** The months that have been read again, while Neo4j still has their earlier reading. */
  unloaded: Month[];
}

/** All of it follows from what is stored, so an upgrade that was stopped goes on where it was. */
export async function findRereadings(
  { bucket, graph }: Stores,
  dataset: string,
  onRead?: () => void,
): Promise<Rereadings> {
  const [ledger, loads] = await Promise.all([readLedger(bucket, dataset), listLoads(graph, dataset)]);
  const acceptedOf = (month: Month): AcceptedMonth | null => {
    const entry = ledger.months[month];
    return entry?.removed === null ? entry.accepted : null;
  };
  const describe = async (reading: string): Promise<{ gains: string[]; sizes: number[] }> => {
    const manifest = await readReading(bucket, dataset, reading);
    onRead?.();
    return { gains: gainsOver(manifest), sizes: manifest.sources.map(({ size }) => size) };
  };

  const byDelivery = new Map<string, { delivery: string; reading: string; months: Month[] }>();
  for (const month of Object.keys(ledger.months).sort()) {
    const accepted = acceptedOf(month);
    for (const { delivery, reading } of accepted ? countedPieces(accepted) : []) {
      const key = `${delivery} ${reading}`;
      byDelivery.set(key, { delivery, reading, months: [...(byDelivery.get(key)?.months ?? []), month] });
    }
  }
  const described = await mapLimited([...byDelivery.values()], 8, async (each) => ({
    ...each,
    ...(await describe(each.reading)),
  }));
  const outdated = described
    .filter(({ gains }) => gains.length > 0)
    .sort((a, b) => compareText(a.delivery, b.delivery));
  const inRaw = new Set(
    await stillInRaw(
      bucket,
      dataset,
      outdated.map(({ delivery }) => delivery),
    ),
  );
  const readable = outdated.filter(({ delivery }) => inRaw.has(delivery));

  const isBehind = async ({ month, reading }: Load): Promise<boolean> => {
    if ((acceptedOf(month)?.reading ?? reading) === reading) return false;
    const { pieces = [reading] } = await readMonthManifest(bucket, dataset, month, reading);
    return (await mapLimited(pieces, 8, describe)).some(({ gains }) => gains.length > 0);
  };
  const published = loads.filter(({ state }) => state === 'published');
  const unloaded = (
    await mapLimited(published, 1, async (load) => ((await isBehind(load)) ? [load.month] : []))
  ).flat();

  const monthsOf = (some: typeof outdated): Month[] => some.flatMap(({ months }) => months);
  const months = [...new Set([...monthsOf(readable), ...unloaded])].sort();
  const sizes = readable.flatMap((each) => each.sizes);
  return {
    plan: {
      migrations: dueMigrations(ledger),
      gains: [...new Set(readable.flatMap(({ gains }) => gains))],
      months,
      files: sizes.length,
      bytes: sumOf(sizes, (size) => size),
      flights: sumOf(published, ({ month, routesOnly, edges }) => (months.includes(month) && !routesOnly ? edges : 0)),
      overwritten: [...new Set(monthsOf(outdated.filter(({ delivery }) => !inRaw.has(delivery))))].sort(),
    },
    deliveries: readable.map(({ delivery, months: [first = '', ...later] }) => ({
      delivery,
      period: { first, last: later.at(-1) ?? first },
    })),
    unloaded,
  };
}
