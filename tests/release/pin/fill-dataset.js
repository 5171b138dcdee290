// Takes a dataset through everything that leaves a trace in the bucket or the graph.
import assert from 'node:assert/strict';
import { strToU8, zipSync } from 'fflate';
import { dayOf, MONTH_CSV, REFERENCE_LISTS, writeInto } from '../made-up-files.js';

/** What each month of a dataset is there for. */
export const monthsOf = (kind) => ({
  ...(kind === 'flights' && { strays: '2023-06', idsOnly: '2023-07', totals: '2023-08', stream: '2023-09' }),
  windows1252: '2023-10',
  utf16: '2023-11',
  pieces: '2023-12',
  corrected: '2024-01',
  routesOnly: '2024-02',
  held: '2024-03',
  removed: '2024-04',
  foreign: '2024-05',
  failed: '2024-06',
  uploaded: '2024-07',
  unused: '2024-08',
});

/** Awaits a call of the client, and checks the states of its rows. */
async function ends(states, call) {
  const { months } = await call;
  assert.equal(
    months
      .map(({ state }) => state)
      .sort()
      .join(' '),
    states,
    JSON.stringify(months),
  );
}

/** While no two routes may share a month, publishing fails and leaves a month's edges written and unpublished. */
export async function failToPublish(datasets, graph) {
  await graph.run('CREATE CONSTRAINT obstacle FOR ()-[r:ROUTE]-() REQUIRE r.month IS UNIQUE');
  const fail = ({ client, kind, folder }) => {
    const text = MONTH_CSV[kind]({ month: monthsOf(kind).failed, count: 56, seed: 1 });
    return ends('failed', client.ingest(writeInto(folder, `${kind}-unlucky.csv`, text), { retryFor: '1s' }));
  };
  await Promise.all(datasets.map(fail));
  await graph.run('DROP CONSTRAINT obstacle');
}

/** `drainTopic(values)` has the release read these messages from a topic. */
export async function fillDataset({ client, dataset, kind, folder }, { bucket, drainTopic }) {
  const months = monthsOf(kind);
  const text = (month, count, seed, rejects) => MONTH_CSV[kind]({ month, count, seed, rejects });
  const named = (name, content) => writeInto(folder, `${kind}-${name}.csv`, content);
  const file = (month, count, seed, rejects) => named(month, text(month, count, seed, rejects));

  if (kind === 'flights') {
    // One row in over a hundred is a stray.
    const ids = [13930, 14771, 10785, 10397, 12478];
    const row = (at) =>
      `${at ? months.idsOnly : months.strays}-1${at % 9},${ids[at % 5]},${ids[(at + 1 + (at % 3)) % 5]}`;
    const rows = ['FL_DATE,ORIGIN_AIRPORT_ID,DEST_AIRPORT_ID', ...Array.from({ length: 110 }, (_, at) => row(at))];
    await ends('held loaded', client.ingest(named('ids-only', `${rows.join('\n')}\n`), { routesOnly: true }));

    const segments = [
      'AA,SFO,ORD,31,4100,5000',
      'DL,SFO,ORD,60,9000,9600',
      'AA,ORD,BTV,12,700,900',
      'DL,BTV,SFO,4,380,600',
      'AA,SFO,HNL,0,0,0',
    ];
    const totals = segments.map((segment) => `${months.totals.replace('-', ',')},${segment}\n`).join('');
    const header = 'YEAR,MONTH,CARRIER,ORIGIN,DEST,DEPARTURES_PERFORMED,PASSENGERS,SEATS';
    await ends('loaded', client.ingest(named('totals', `${header}\n${totals}`)));

    const message = (at) => ({
      date: `${months.stream}-0${1 + (at % 3)}`,
      carrier: 'AA',
      flight_number: 10 + at,
      origin: ['SFO', 'ORD'][at % 2],
      destination: ['ORD', 'BTV'][at % 2],
      distance: [1846, 763][at % 2],
    });
    await drainTopic(
      dataset,
      Array.from({ length: 12 }, (_, at) => message(at)),
    );
    await ends('loaded', client.backfill(months.stream, months.stream));
  }

  // The letters beyond ASCII are in the stations' names, or in the tail numbers, as in BTS's files of 2001.
  // Those stations are in no other month, which could give them other names.
  // Windows-1252 has Œ at 0x8C, where Latin-1 has no letter.
  const western = text(months.windows1252, 30, 11)
    .replaceAll(',103,Plaza', ',203,Pe\xf1\xf3n \x8cuvre')
    .replaceAll(',N0', ',\xe4N0');
  await ends('loaded', client.ingest(named('windows-1252', Buffer.from(western, 'latin1'))));
  const unmarked = Buffer.from(text(months.utf16, 28, 12).replaceAll(',103,Plaza', ',303,Łódź'), 'utf16le');
  await ends('loaded', client.ingest(named('utf-16', unmarked)));

  const day = (number) => dayOf(text(months.pieces, 84, 14), `${months.pieces}-0${number}`);
  await ends(
    'loaded',
    client.ingest(
      [1, 2, 4].map((number) => named(`day-${number}`, day(number))),
      { append: true },
    ),
  );
  await ends('loaded', client.ingest(named('day-2-again', day(2).replaceAll('\n', '\r\n')), { append: true }));

  await ends('loaded', client.ingest(file(months.corrected, 60, 2)));
  await client.reference(Object.entries(REFERENCE_LISTS[kind]).map(([name, list]) => writeInto(folder, name, list)));
  await ends('loaded', client.ingest(file(months.corrected, 72, 3, 2), { maxRejects: 5 }));
  await ends('loaded', client.ingest(file(months.routesOnly, 58, 4), { routesOnly: true }));
  await ends('loaded', client.ingest(file(months.held, 54, 5)));
  await ends('held', client.ingest(file(months.held, 10, 6)));
  await ends('loaded', client.ingest(file(months.removed, 52, 7)));
  await ends('removed', client.remove(months.removed));

  await bucket.put(`${dataset}/raw/partner/may.zip`, zipSync({ 'may.csv': strToU8(text(months.foreign, 50, 8)) }));
  await ends('loaded', client.backfill(months.foreign, months.foreign));

  await ends('available', client.upload(file(months.uploaded, 48, 9)));
  await ends('failed', client.ingest(writeInto(folder, 'shopping.csv', 'fruit,price\napple,3\n')));
  // Refused for its share of rejects, which are kept.
  await ends('failed', client.ingest(file('2024-09', 20, 10, 5)));
  await client.analyze({ period: '2024' });
}
