import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { parseMonth } from '../model/calendar/month.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { Ledger } from '../model/ledger/ledger.ts';
import { countedPieces } from '../model/ledger/pieces.ts';
import { readReading } from '../stores/bucket/clean.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { scratchOf } from '../stores/stores.ts';
import { mapLimited } from '../util/async.ts';
import { compareText, listSome } from '../util/words.ts';
import type { Session } from './session.ts';

/** The rejected rows, as CSV, of a month's newest delivery, or else of the dataset's newest, even if it was refused. */
export async function* rejects(session: Session, given: string | undefined): AsyncGenerator<string> {
  const { dataset, listener, settings } = session;
  const month = given === undefined ? undefined : parseMonth(given);
  const bucket = await session.bucket();
  const readings = newestReadings(await readLedger(bucket, dataset), month);
  if (readings.length === 0) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no delivery${month ? ` of ${month}` : ''} that was read. \`flightgraph status\` lists its months.`,
      'no-such-delivery',
      { dataset },
    );
  }
  const manifests = await mapLimited(readings, 8, (reading) => readReading(bucket, dataset, reading));
  const files = manifests.flatMap((manifest) => manifest.rejects ?? []);
  if (files.length === 0) {
    listener.say(
      `No row of ${listSome(manifests.flatMap(({ sources }) => sources.map(({ name }) => name)))} was rejected.`,
    );
    return;
  }
  const folder = await scratchOf(settings.home).create();
  try {
    const path = join(folder, 'rejects.csv');
    for (const [at, stored] of files.entries()) {
      if ((await bucket.download(stored.key, path))?.sha256 !== stored.sha256) {
        throw new FlightgraphError(
          `${bucket.url(stored.key)} is missing or has changed. Deliver the file again.`,
          'damaged',
          { location: bucket.url(stored.key) },
        );
      }
      let isInHeader = at > 0;
      for await (const text of createReadStream(path, 'utf8') as AsyncIterable<string>) {
        yield isInHeader ? text.slice(text.indexOf('\n') + 1) : text;
        isInHeader = false;
      }
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** One piece stands for all the pieces of its month, the held ones too. */
function newestReadings({ months, deliveries }: Ledger, month: string | undefined): string[] {
  const entries = month === undefined ? Object.values(months) : [months[month]];
  const offers = entries.flatMap((entry) => {
    const held = entry?.held.filter(({ stray }) => !stray || !entry.accepted) ?? [];
    const all = [...(entry?.accepted ? countedPieces(entry.accepted) : []), ...held];
    const pieces = all.filter((offer) => offer.appended ?? !held.some((hold) => hold === offer));
    return all.map((offer) => ({ delivery: offer.delivery, readings: offer.appended ? pieces : [offer] }));
  });
  const refused = Object.entries(month === undefined ? deliveries : {}).flatMap(([delivery, open]) =>
    open?.reading ? [{ delivery, readings: [{ reading: open.reading }] }] : [],
  );
  const all = [...offers, ...refused].sort((a, b) => compareText(a.delivery, b.delivery));
  const newest = all.filter(({ delivery }) => delivery === all.at(-1)?.delivery);
  return [...new Set(newest.flatMap(({ readings }) => readings.map(({ reading }) => reading)))];
}
