import { expect, test } from 'vitest';
import { countedRoute } from '../../../../model/network/routes.ts';
import { periodOfFlights } from '../parquet.ts';

const FLIGHTS = [
  { date: '2024-01-05', carrier: 'UA', origin: 'SFO', destination: 'ORD', distance: 1846, arrivalDelay: 14 },
  { date: '2024-02-05', carrier: 'UA', origin: 'SFO', destination: 'ORD', distance: 1847, arrivalDelay: 15 },
  { date: '2024-02-06', carrier: "A'A", origin: 'SFO', destination: 'ORD', cancelled: true },
  { date: '2024-02-06', carrier: "A'A", origin: 'ORD', destination: 'DFW' },
];

test('sums what flights report, and leaves null what none does', async () => {
  const scans = await (await periodOfFlights(FLIGHTS)).scans();
  const unknown = countedRoute('', '', 0);
  expect(await scans.routes()).toEqual([
    {
      ...unknown,
      origin: 'ORD',
      destination: 'DFW',
      flights: 1,
    },
    {
      ...unknown,
      origin: 'SFO',
      destination: 'ORD',
      flights: 3,
      distance: 1847,
      totalDistance: 3693,
      cancelled: 1,
      cancelledKnown: 1,
      operations: 3,
      arrivalDelaySum: 29,
      arrivalDelayCount: 2,
      onTime: 1,
    },
  ]);
});

test('keeps to one carrier', async () => {
  const scans = await (await periodOfFlights(FLIGHTS, { carrier: "A'A" })).scans();
  expect((await scans.routes()).map((route) => route.flights)).toEqual([1, 1]);
});
