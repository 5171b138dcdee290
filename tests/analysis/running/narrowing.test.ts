import { expect, it } from 'vitest';
import { BUILT_IN } from '../../../analysis/catalog.ts';
import { file, lines } from '../../formats/reading.ts';
import { periodOfFile } from '../../support/file-periods.ts';
import { seeded } from '../../support/runs.ts';
import { ask } from '../period.ts';

const random = seeded(3);
const AIRPORTS = ['ATL', 'ORD', 'DFW', 'DEN', 'LAX', 'SFO', 'BTV'];
const rows = Array.from({ length: 240 }, (_, at) => {
  const [from, step, taxi] = [random(6), 1 + random(5), random(60)];
  // BTV has only flights that the condition leaves out.
  const to = taxi < 3 ? 'BTV' : AIRPORTS[(from + step) % 6];
  return {
    taxi,
    line: `2024-0${1 + (at % 2)}-${10 + random(18)},${['AA', 'DL'][random(2)]},${AIRPORTS[from]},${to},${taxi},${random(50) - 9},${500 + from},${at % 9 === 0 ? 1 : 0},900`,
  };
});
const periodOf = (some) =>
  periodOfFile(
    file(
      lines(
        'date,carrier,origin,dest,taxi_out,arr_delay,distance,cancelled,crs_dep_time',
        ...some.map(({ line }) => line),
      ),
    ).path,
    { period: '2024-02' },
  );
const [all, slow] = [await periodOf(rows), await periodOf(rows.filter(({ taxi }) => taxi > 40))];

const NARROWED = BUILT_IN.filter(
  ({ parameters, onlyFor }) =>
    onlyFor !== 'trips' &&
    parameters.some(({ name }) => name === 'where') &&
    !parameters.some(({ required }) => required),
);

it.each(NARROWED)('$name with --where gives what a file of only those flights gives', async ({ name }) => {
  const given = name === 'changes' ? { against: '2024-01' } : {};
  expect(await ask(all, name, { ...given, where: 'taxiOut > 40' })).toEqual(await ask(slow, name, given));
});

it('says so when nothing is left', () =>
  expect(ask(all, 'pagerank', { where: 'taxiOut > 99' })).rejects.toThrow('meets --where'));

it('narrows the summary of trips, with its bikes', async () => {
  const trips = lines(
    'started_at,ended_at,start_station_id,end_station_id,bike_id',
    ...['a,b,1', 'a,c,2', 'b,c,3'].map((rest) => `2024-05-02 08:00:00,2024-05-02 08:09:00,${rest}`),
  );
  const summary = await ask(await periodOfFile(file(trips).path), 'summary', { where: "origin = 'b'" });
  expect(summary).toMatchObject([{ trips: 1, stations: 2, routes: 1, bikes: 1 }]);
});
