// Each figure that BTS defines, against BTS's own numbers and in each analysis that gives it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { periodOfFile } from '../../support/file-periods.ts';
import { newFolder } from '../../support/leftovers.ts';
import { noSamples, sample } from '../../support/samples.ts';
import { sum } from '../arbitrary.ts';
import { answer, ask } from '../period.ts';

const recordsOf = (name) => parse(readFileSync(sample(name)), { columns: true, bom: true });

describe.skipIf(noSamples)("BTS's own figures", () => {
  test('for the arrivals at Oklahoma City in January 2023 come out for every carrier', async () => {
    const data = await periodOfFile(sample('select_excel_dates_wide.csv'));
    const rows = await ask(data, 'delays', { by: 'carrier', where: "destination = 'OKC'" });
    const published = recordsOf('bts_published_2023_01_okc.csv').map(({ carrier, ...texts }) => {
      const row = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Number(text)]));
      return {
        key: carrier,
        flights: row.arr_flights,
        onTimeShare: (row.arr_flights - row.arr_del15 - row.arr_cancelled - row.arr_diverted) / row.arr_flights,
        cancelledShare: row.arr_cancelled / row.arr_flights,
        causes: [row.carrier_delay, row.weather_delay, row.nas_delay, row.security_delay, row.late_aircraft_delay],
      };
    });
    const withCauses = (row) => ({
      ...row,
      causes: [row.carrierDelay, row.weatherDelay, row.nasDelay, row.securityDelay, row.lateAircraftDelay].map(Number),
    });
    expect(rows.map(withCauses).sort((a, b) => (a.key < b.key ? -1 : 1))).toMatchObject(published);
    expect(await ask(data, 'summary')).toMatchObject([{ flights: 6068, onTimeShare: 4634 / 6068 }]);
  });

  test("put a flight in the hour of BTS's time block", async () => {
    const name = 'prezip_reporting_2020_200.csv';
    const blocks = recordsOf(name).map(({ DepTimeBlk }) => Number(DepTimeBlk.slice(0, 2)));
    const hours = await ask(await periodOfFile(sample(name)), 'delays', { by: 'hour' });
    // BTS's first block runs from 00:01 to 05:59.
    const ours = hours.flatMap(({ key, flights }) => Array(flights).fill(key < 6 ? 0 : key));
    expect(ours).toEqual(blocks.sort((a, b) => a - b));
  });

  test('of T-100 have the load factor as passenger-miles over seat-miles, and name what is not scheduled', async () => {
    const name = 't100_international_2024_01.csv';
    const flown = recordsOf(name).filter((row) => row.DEPARTURES_PERFORMED > 0);
    const total = (rows, of) => sum(rows.map(of));
    const { rows, notes } = await answer(await periodOfFile(sample(name)), 'summary');
    expect(rows).toMatchObject([
      {
        loadFactor:
          total(flown, (row) => row.PASSENGERS * row.DISTANCE) / total(flown, (row) => row.SEATS * row.DISTANCE),
        otherService: total(flown, (row) => (row.CLASS === 'F' ? 0 : Number(row.DEPARTURES_PERFORMED))),
      },
    ]);
    expect(notes.join()).toContain('1,012 routes have no other');
  });
});

/** Each argument is a file: its columns after date, carrier and route, and then its rows. The first is of January. */
function periodOf(...files) {
  const folder = newFolder();
  const paths = files.map(([header, ...rows], at) => {
    const path = join(folder, `${at}.csv`);
    const lines = rows.map((row) => `2024-0${at + 1}-05,Delta,ORD,LAX,${row}`);
    writeFileSync(path, [`date,carrier,origin,dest,${header}`, ...lines, ''].join('\n'));
    return path;
  });
  return periodOfFile(paths);
}

/** The same figures from the sums of routes, from the sums of a scan, and from the groups of delays. */
async function expectEverywhere(data, figures) {
  for (const [name, parameters] of [['summary'], ['routes'], ['routes', { where: "carrier = 'DELTA'" }], ['delays']]) {
    expect(await ask(data, name, parameters), name).toMatchObject([figures]);
  }
}

test('a cancelled or diverted flight is not on time', async () => {
  const data = await periodOf(['arr_delay,cancelled,diverted', ...Array(8).fill(',1,0'), '3,0,1', '-2,0,0']);
  await expectEverywhere(data, { onTimeShare: 0.1, cancelledShare: 0.8 });
  expect((await answer(data, 'summary')).notes ?? []).toEqual([]);
});

test('a ratio takes both its parts from the months that have both', async () => {
  const data = await periodOf(
    ['arr_delay,cancelled,passengers,seats', '-2,0,100,200', ',1,100,200'],
    ['arr_delay,passengers', '20,100', '1,100'],
    ['dep_delay,cancelled', ',1', '4,0'],
  );
  await expectEverywhere(data, { onTimeShare: 0.5, cancelledShare: 0.5 });
  for (const name of ['summary', 'routes', 'carriers', 'airports']) {
    expect((await ask(data, name))[0], name).toMatchObject({ loadFactor: 0.5, passengers: 400 });
  }
  expect((await answer(data, 'summary')).notes.join()).toMatch(
    /2024-02 do not say .* share of completed flights, and not BTS's/,
  );
});

test('minutes late count for the on-time share, and never for the mean delay', async () => {
  const data = await periodOf(['ArrDelay', '-10', '20'], ['ArrDelayMinutes', '0', '0', '0', '40']);
  await expectEverywhere(data, { onTimeShare: 4 / 6, meanArrivalDelay: 5, meanArrivalMinutesLate: 10 });
  await expectEverywhere(await data.other({ first: '2024-02', last: '2024-02' }), {
    onTimeShare: 0.75,
    meanArrivalDelay: null,
  });
});

test('a code matches in any letter case', async () => {
  const data = await periodOf(['tail', 'N101AA']);
  const count = async (where) => (await ask(data, 'flights', { where })).length;
  expect([await count("carrier != 'delta'"), await count("tail in ('n101aa') and originState = 'il'")]).toEqual([0, 1]);
  expect(await ask(data, 'routes', { where: "destinationState != 'ca'" })).toEqual([]);
});
