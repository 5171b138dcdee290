import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { flightFile, NOTHING, textFile, together } from '../support/flight-files.ts';
import { cli, graphTotals, newDataset, storesOf, temporalOf } from '../support/live.ts';

const loadsOf = (client) =>
  client.cypher('MATCH (l:Load {dataset: $dataset}) RETURN l.id AS id, l.month AS month ORDER BY month');

describe('a month', () => {
  it('is loaded and archived, and the same file again changes nothing', async () => {
    const [client, file] = [newDataset(), flightFile()];
    const first = await client.ingest(file.path);
    expect(first).toMatchObject({ ok: true, months: [{ month: '2024-01', state: 'loaded', flights: 280 }] });
    expect(first.report).toMatchObject({ read: 280, accepted: 280, rejected: 0 });
    const before = [await loadsOf(client), await client.archive.list()];
    expect(before[1]).toMatchObject([{ period: '2024-01' }]);

    expect((await client.ingest(file.path)).months).toMatchObject([{ state: 'loaded', note: 'unchanged' }]);
    expect([await loadsOf(client), await client.archive.list()]).toEqual(before);
    expect(await graphTotals(client)).toEqual(file.totals);
  });

  it('has typed properties in Neo4j', async () => {
    const client = newDataset();
    const header = 'FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,TAIL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_DELAY,CRS_ARR_TIME';
    const line = `${header},ARR_DELAY,DISTANCE,CANCELLED,DIVERTED\n2024-02-29,UA,12,N|1,SFO,ORD,5,-3,2400,,1846,0.00,1.00\n`;
    await client.ingest(textFile('one.csv', line));
    const [row] = await client.cypher(`
      MATCH (a:Airport {dataset: $dataset})-[f:FLIGHT]->(b)
      RETURN a.city AS city, a.state AS state, b.code AS code, f AS flight,
        f.date IS :: DATE AND f.distance IS :: INTEGER AND f.cancelled IS :: BOOLEAN AS typed`);
    expect(row).toMatchObject({ city: 'San Francisco', state: 'CA', code: 'ORD', typed: true });
    expect(JSON.parse(row.flight)).toEqual({
      ...{ load: (await loadsOf(client))[0].id, date: '2024-02-29', carrier: 'UA', flightNumber: 12, tail: 'N|1' },
      ...{ scheduledDeparture: 5, departureDelay: -3, scheduledArrival: 2400, distance: 1846 },
      ...{ cancelled: false, diverted: true },
      ...{ departsAt: '2024-02-29T00:05:00-08:00', arrivesAt: '2024-03-01T00:00:00-06:00' },
    });
  });

  it('is replaced by a corrected file, and rolled back by the older one', async () => {
    const [client, old, corrected] = [newDataset(), flightFile(), flightFile({ seed: 2, count: 270 })];
    await client.ingest(old.path);
    await client.ingest(corrected.path);
    expect(await graphTotals(client)).toEqual(corrected.totals);
    await client.ingest(old.path);
    expect(await graphTotals(client)).toEqual(old.totals);
    expect(await client.archive.list()).toHaveLength(3);
  });

  it('holds a much smaller file and the other half, until --force', async () => {
    const [client, first] = [newDataset(), flightFile({ days: [1, 15] })];
    const second = flightFile({ days: [16, 31], seed: 2 });
    await client.ingest(first.path);
    const held = [
      [
        [flightFile({ count: 100, days: [1, 15], name: 'small.csv' }).path],
        /small\.csv.*lacks 180 of the month's 280.*--force/,
      ],
      [[second.path], /days 1 to 15.*--force/],
    ];
    for (const [files, message] of held) {
      expect(await client.ingest(files)).toMatchObject({
        ok: false,
        months: [{ state: 'held', error: expect.stringMatching(message) }],
      });
    }
    expect(await client.status()).toMatchObject([{ month: '2024-01', state: 'held', flights: 280 }]);
    expect(await graphTotals(client)).toEqual(first.totals);

    expect((await client.ingest([first.path, second.path])).ok).toBe(true);
    expect(await graphTotals(client)).toEqual(together(first, second));
    expect((await client.ingest(second.path, { force: true })).ok).toBe(true);
    expect(await graphTotals(client)).toEqual(second.totals);
    expect(await client.status()).toMatchObject([{ state: 'loaded' }]);
  });

  it("keeps its flights when the next month's file has a few strays of it", async () => {
    const [client, january] = [newDataset(), flightFile()];
    const february = flightFile({ month: '2024-02', extraLines: ['2024-01-31,AA,1,N1,ATL,ORD,2359,0,0,600'] });
    await client.ingest(january.path);
    expect(await client.ingest(february.path, { force: true })).toMatchObject({
      ok: true,
      months: [{ state: 'strays', note: 'stray', flights: 1 }, { state: 'loaded' }],
    });
    expect(await graphTotals(client)).toEqual(together(january, february));
    expect(await client.status()).toMatchObject([{ state: 'held', flights: 280 }, { state: 'loaded' }]);
  });

  it('loads routes only, with the same answers, and a full load satisfies that but not the reverse', async () => {
    const [client, file] = [newDataset(), flightFile()];
    await client.ingest(file.path, { routesOnly: true });
    expect(await graphTotals(client)).toEqual({ ...NOTHING, routeFlights: 280 });
    const answers = () => Promise.all(['pagerank', 'delays', 'flights'].map((name) => client.query(name)));
    const before = await answers();
    await client.ingest(file.path);
    expect((await client.ingest(file.path, { routesOnly: true })).months).toMatchObject([{ note: 'unchanged' }]);
    expect(await graphTotals(client)).toEqual(file.totals);
    expect(await answers()).toEqual(before);
  });

  it('keeps rejected rows with line and reason, and publishes nothing when they are too many', async () => {
    const client = newDataset();
    const bad = '2024-01-05,AA,1,N1,,ORD,900,0,0,600';
    const [few, many] = [flightFile({ extraLines: [bad] }), flightFile({ seed: 2, extraLines: Array(9).fill(bad) })];
    const rejects = async (month) => parse(await text(client.rejects(month)), { columns: true });
    expect((await client.ingest(few.path)).months).toMatchObject([{ flights: 280, rejected: 1 }]);
    expect(await client.ingest(many.path)).toMatchObject({ ok: false, months: [{ month: null, state: 'failed' }] });
    expect(await rejects()).toHaveLength(9);
    expect(await rejects('2024-01')).toMatchObject([{ line: '282', reason: expect.stringContaining('origin') }]);
    expect(await graphTotals(client)).toEqual(few.totals);

    await client.ingest([many.path, flightFile({ month: '2024-02' }).path], { maxRejects: 5 });
    expect(await client.status()).toMatchObject([9, 0].map((rejected) => ({ state: 'loaded', rejected })));
  });
});

it('never mixes two datasets', async () => {
  const [one, other] = [newDataset(), newDataset()];
  const [a, b] = [flightFile(), flightFile({ seed: 2, count: 60 })];
  await Promise.all([one.ingest(a.path), other.ingest(b.path)]);
  expect([await graphTotals(one), await graphTotals(other)]).toEqual([a.totals, b.totals]);
  await one.remove('2024-01');
  expect([await graphTotals(one), await graphTotals(other)]).toEqual([NOTHING, b.totals]);
  expect(await other.query('summary')).toMatchObject([{ flights: 60, distance: b.totals.distance }]);
});

it('takes a name with quotes, spaces and glob characters as only a name', async () => {
  const [client, file] = [newDataset(), flightFile({ name: `it's "a" [b]*?%20 +é&#.csv` })];
  expect((await client.ingest(file.path)).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(file.totals);
});

it('names a file that cannot be read and the cause, tries once, and leaves the month as it is', async () => {
  const [client, good, temporal] = [newDataset(), flightFile(), await temporalOf()];
  await client.ingest(good.path);
  const whole = readFileSync(flightFile({ seed: 2, count: 5000 }).path);
  const files = [
    ['/nowhere/missing.csv', /missing\.csv: there is no such file/],
    [textFile('empty.csv', ''), /empty\.csv: .*empty/],
    [textFile('cut.zip', zipSync({ 'a.csv': whole }).subarray(0, 9000)), /cut\.zip: .*(cut|truncated|broke|damaged)/],
    [textFile('cut.csv.gz', gzipSync(whole).subarray(0, 9000)), /cut\.csv\.gz: .*(cut|truncated|broke|damaged)/],
    [textFile('page.zip', '<!DOCTYPE html><html><body>Sorry</body></html>'), /page\.zip: .*(HTML|web page)/],
    [textFile('other.csv', 'a,b\n1,2\n'), /other\.csv: .*origin/],
  ];
  for (const [path, message] of files) {
    const { status, stderr } = await cli(['ingest', path, '--dataset', client.dataset]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  }
  const [month, ...failed] = await client.status();
  expect(month).toMatchObject({ state: 'loaded' });
  expect(failed).toMatchObject(Array(5).fill({ month: null, state: 'failed' }));
  for (const { workflowId } of failed) {
    const { events } = await temporal.workflow.getHandle(workflowId).fetchHistory();
    expect(new Set(events.flatMap((event) => event.activityTaskStartedEventAttributes?.attempt ?? []))).toEqual(
      new Set([1]),
    );
    await client.remove(workflowId);
  }
  expect(await client.status()).toEqual([month]);
  expect(await graphTotals(client)).toEqual(good.totals);
});

it('refuses a ledger and a graph of a newer format', async () => {
  const [client, { bucket, graph }] = [newDataset(), storesOf()];
  await client.ingest(flightFile().path);
  await graph.commit('MATCH (d:Dataset {name: $name}) SET d.format = 99', { name: client.dataset });
  await expect(client.query('summary')).rejects.toThrow(/format version 99.*Upgrade flightgraph/);
  await bucket.putText(`${client.dataset}/state/ledger.json`, '{"format": 99}');
  await expect(client.ingest(flightFile().path)).rejects.toThrow(/ledger\.json has format version 99/);
});
