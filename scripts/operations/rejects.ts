import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { parseMonth } from '../../model/calendar/month.ts';
import { FlightgraphError } from '../../model/errors.ts';
import type { Ledger } from '../../model/ledger/ledger.ts';
import { readReading } from '../../stores/bucket/clean.ts';
import { readLedger } from '../../stores/bucket/ledger.ts';
import { scratchOf } from '../../stores/stores.ts';
import { compareText, listSome } from '../../util/words.ts';
import type { Session } from './session.ts';

/** The rejected rows, as CSV, of a month's newest delivery, or else of the dataset's newest, even if it was refused. */
export async function* rejects(session: Session, given: string | undefined): AsyncGenerator<string> {
  const { dataset, listener, settings } = session;
  const month = given === undefined ? undefined : parseMonth(given);
  const bucket = await session.bucket();
  const reading = newestReading(await readLedger(bucket, dataset), month);
  if (reading === undefined) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no delivery${month ? ` of ${month}` : ''} that was read. \`flightgraph status\` lists its months.`,
    );
  }
  const { rejects: stored, sources } = await readReading(bucket, dataset, reading);
  if (!stored) {
    listener.say(`No row of ${listSome(sources.map(({ name }) => name))} was rejected.`);
    return;
  }
  const folder = await scratchOf(settings.home).create();
  try {
    const path = join(folder, 'rejects.csv');
    if ((await bucket.download(stored.key, path))?.sha256 !== stored.sha256) {
      throw new FlightgraphError(`${bucket.url(stored.key)} is missing or has changed. Deliver the file again.`);
    }
    yield* createReadStream(path, 'utf8') as AsyncIterable<string>;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function newestReading({ months, deliveries }: Ledger, month: string | undefined): string | undefined {
  const entries = month === undefined ? Object.values(months) : [months[month]];
  const offers = entries.flatMap((entry) => [
    ...(entry?.accepted ? [entry.accepted] : []),
    ...(entry?.held.filter(({ stray }) => !stray || !entry.accepted) ?? []),
  ]);
  const refused = Object.entries(month === undefined ? deliveries : {}).flatMap(([delivery, open]) =>
    open?.reading ? [{ delivery, reading: open.reading }] : [],
  );
  return [...offers, ...refused].sort((a, b) => compareText(a.delivery, b.delivery)).at(-1)?.reading;
}
