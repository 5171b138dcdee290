import { describe, expect, it } from 'vitest';
import { flightFile, textFile } from '../support/flight-files.ts';
import { newDataset, storesOf } from '../support/live.ts';
import { noSamples, sample, sampleJson } from '../support/samples.ts';

const TRIPS = 'MATCH (a:Station {dataset: $dataset})-[t:TRIP]->(b)';
const ECOBICI =
  'Genero_Usuario,Edad_Usuario,Bici,Ciclo_Estacion_Retiro,Fecha_Retiro,Hora_Retiro,Ciclo_Estacion_Arribo,Fecha_Arribo,Hora_Arribo';
const ecobici = (name, days) =>
  textFile(
    name,
    [
      ECOBICI,
      ...days.map((day, at) => `RIDERSEX,87654,0728,${at === 0 ? 1 : at + 2},${day},08:00:00,2,${day},08:10:30`),
      '',
    ].join('\n'),
  );

describe.skipIf(noSamples)('real files', () => {
  it.each(Object.entries(sampleJson('expected-trips.json')))('%s gives its totals', async (name, expected) => {
    const client = newDataset();
    const { trips, stations, routes, bikes, roundTrips, weekendTrips, over24Hours, tripsByBand } = expected;
    expect(await client.ingest(sample(name))).toMatchObject({
      ok: true,
      months: [{ state: 'loaded', flights: trips }],
    });
    expect(
      await client.cypher(`${TRIPS}
        RETURN count(t) AS trips, count(DISTINCT [a, b]) AS routes, count(DISTINCT t.bike) AS bikes,
          sum(toInteger(a = b)) AS roundTrips, sum(toInteger(t.start.dayOfWeek > 5)) AS weekendTrips,
          sum(toInteger(t.seconds > 86400)) AS over24Hours`),
    ).toEqual([{ trips, routes, bikes, roundTrips, weekendTrips, over24Hours }]);
    expect(await client.query('summary')).toMatchObject([{ trips, stations, routes, bikes }]);
    const bands = await client.query('demand', { by: 'band' });
    expect(Object.fromEntries(bands.map((row) => [row.key, row.trips]))).toEqual(tripsByBand);
    expect(await client.query('pagerank')).toHaveLength(stations);

    if (!name.startsWith('ecobici')) return;
    await client.reference(sample('ecobici_stations.csv'));
    const [{ placed, kilometres }] = await client.cypher(`
      MATCH (a:Station {dataset: $dataset})-[r:ROUTE]->() RETURN count(DISTINCT a.latitude) AS placed, avg(r.distance) AS kilometres`);
    expect(placed).toBeGreaterThan(80);
    expect(kilometres).toBeCloseTo(1.7, 0);
  });
});

it("leaves April whole when May's file has April trips, and keeps riders' data in raw/", async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  await client.ingest(ecobici('april.csv', Array(150).fill('2010-04-20')));
  const may = await client.ingest(ecobici('may.csv', [...Array(300).fill('2010-05-20'), '2010-04-30', 'no date']));
  expect(may).toMatchObject({ ok: true, months: [{ month: '2010-05', flights: 301, rejected: 1 }] });
  expect(await client.query('summary', { period: '2010-04' })).toMatchObject([{ trips: 150 }]);
  expect(
    await client.cypher(
      `${TRIPS} RETURN t.start AS start, t.bike AS bike, t.seconds AS seconds, count(*) AS n ORDER BY start`,
    ),
  ).toEqual(
    [
      ['04-20', 150],
      ['04-30', 1],
      ['05-20', 300],
    ].map(([day, n]) => ({ start: `2010-${day}T08:00:00`, bike: '728', seconds: 630, n })),
  );
  const leaks = [];
  for (const { key } of await bucket.list(`${client.dataset}/`)) {
    if (/RIDERSEX|[,"]87654[,"]/.test((await bucket.getText(key)).text)) leaks.push(key.split('/')[1]);
  }
  expect(leaks).toEqual(['raw', 'raw']);
});

it('counts a trip without stations everywhere but in the graph', async () => {
  const client = newDataset();
  const rows = ['7756.10,7756.1', '7756.10,', ','].map(
    (ends, id) => `r${id},2024-05-02 08:00:00,2024-05-02 08:09:00,${ends}`,
  );
  await client.ingest(
    textFile('rides.csv', `ride_id,started_at,ended_at,start_station_id,end_station_id\n${rows.join('\n')}\n`),
  );
  expect(await client.query('summary')).toMatchObject([{ trips: 3, stations: 2, routes: 1 }]);
  expect(await client.cypher(`${TRIPS} RETURN a.code AS a, b.code AS b`)).toEqual([{ a: '7756.10', b: '7756.1' }]);
});

it('has the same network in Neo4j and in its answers when the routes are too many to read from Neo4j', async () => {
  const client = newDataset();
  const rows = Array.from({ length: 230 * 230 }, (_, id) => `2024-05-02 08:00:00,${id % 230},${Math.floor(id / 230)}`);
  const file = textFile('dense.csv', `started_at,start_station_id,end_station_id\n${rows.join('\n')}\n`);
  expect((await client.ingest(file, { routesOnly: true })).ok).toBe(true);
  const stored = await client.cypher('MATCH (:Station {dataset: $dataset})-[r:ROUTE]->() RETURN count(r) AS routes');
  expect(stored).toEqual([{ routes: 52_900 }]);
  expect(await client.query('summary')).toMatchObject([{ stations: 230, routes: 52_900, roundTrips: 230 }]);
});

it('takes the usage layout, which has no stations at all', async () => {
  const client = newDataset();
  const header = 'anio,mes,fecha_referencia,bici,mins_viaje,hrs_viaje,dias_viaje,distancia_approx';
  const rows = [1, 2, 3].map(
    (bike) => `2019,3,2019-03-01,${bike},${3600 * bike},${60 * bike},${2.5 * bike},${960 * bike}`,
  );
  expect((await client.ingest(textFile('usage.csv', `${header}\n${rows.join('\n')}\n`))).ok).toBe(true);
  expect(await client.query('fleet')).toHaveLength(3);
  expect(await client.archive.list()).toHaveLength(1);
});

it('refuses a file of the other kind, and an analysis of the other kind', async () => {
  const client = newDataset();
  await client.ingest(ecobici('april.csv', ['2010-04-20']));
  expect((await client.ingest(flightFile().path)).months).toMatchObject([
    { month: null, state: 'failed', error: expect.stringMatching(/holds flights.*holds trips.*--dataset/) },
  ]);
  await expect(client.query('delays')).rejects.toThrow(/flights/);
});

it('joins a list that came before the trips, and takes a wrong join back', async () => {
  const client = newDataset();
  const stations = [
    { station_id: '1', short_name: '002', legacy_id: '1', name: 'CE-002 Ash', lat: 19.1, lon: -99.1 },
    { station_id: '2', short_name: '001', legacy_id: '9', name: 'CE-001 Elm', lat: 19.2, lon: -99.2 },
  ];
  const list = textFile('station_information.json', JSON.stringify({ data: { stations } }));
  const names = async () =>
    (await client.cypher('MATCH (s:Station {dataset: $dataset}) RETURN s.name AS name ORDER BY s.code')).map(
      ({ name }) => name,
    );

  expect(await client.reference(list)).toMatchObject({ imported: [{ kind: 'stations', rows: 2 }] });
  await client.ingest(ecobici('april.csv', ['2010-04-20']));
  expect(await names()).toEqual(['CE-001 Elm', 'CE-002 Ash']);
  expect(client.messages.join()).toContain('joined on short_name, it has 2 of the 2 stations in the trips of 2010-04');

  const { matches } = await client.reference(list, { column: 'code=legacy_id' });
  expect(matches).toMatchObject([{ columns: ['legacy_id'], matched: 1, places: 2 }]);
  expect(await names()).toEqual(['CE-002 Ash', null]);
});
