import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import { closePeriods, periodOfFlights } from '../../stores/scans/parquet.ts';
import { clockTime, forAll, maybe, someFlights, sum } from '../arbitrary.ts';
import { ask } from '../period.ts';

const columns = new Set(Object.keys(FLIGHT_COLUMNS));
const details = { AAA: { state: 'CA' }, BBB: { state: 'CA' }, CCC: { state: 'NY' } };

const weekdayOf = ({ date }) => new Date(date).toLocaleDateString('en-US', { weekday: 'long', timeZone: 'UTC' });
const hourOf = ({ scheduledDeparture }) =>
  scheduledDeparture === null ? null : Math.floor(scheduledDeparture / 100) % 24;
const KEYS = {
  airport: (flight) => flight.origin,
  state: (flight) => details[flight.origin]?.state ?? null,
  destination: (flight) => flight.destination,
  'destination-state': (flight) => details[flight.destination]?.state ?? null,
  carrier: (flight) => flight.carrier,
  route: (flight) => `${flight.origin}>${flight.destination}`,
  hour: hourOf,
  weekday: weekdayOf,
  'weekday-hour': (flight) => `${weekdayOf(flight)} ${hourOf(flight)?.toString().padStart(2, '0') ?? '?'}`,
  month: (flight) => flight.date.slice(0, 7),
};

function figuresOf(given, monthsWithArrivals) {
  const flights = given.map((flight) => (flight.cancelled ? { ...flight, arrivalDelay: null } : flight));
  const operations = flights.filter(
    ({ date, cancelled, arrivalDelay }) =>
      monthsWithArrivals.has(date.slice(0, 7)) && (cancelled || arrivalDelay !== null),
  );
  const onTime = operations.filter(({ arrivalDelay }) => arrivalDelay !== null && arrivalDelay < 15);
  const known = (column) => flights.map((flight) => flight[column]).filter((value) => value !== null);
  const over = (column, figure) =>
    known(column).length === 0 ? null : expect.closeTo(figure(known(column).sort((a, b) => a - b)), 9);
  const mean = (values) => sum(values) / values.length;
  const quantile = (share) => (values) => {
    const rank = (values.length - 1) * share;
    return values[Math.floor(rank)] * (1 - (rank % 1)) + values[Math.ceil(rank)] * (rank % 1);
  };
  return {
    flights: flights.length,
    meanDepartureDelay: over('departureDelay', mean),
    meanArrivalDelay: over('arrivalDelay', mean),
    medianDepartureDelay: over('departureDelay', quantile(0.5)),
    medianArrivalDelay: over('arrivalDelay', quantile(0.5)),
    p90DepartureDelay: over('departureDelay', quantile(0.9)),
    p90ArrivalDelay: over('arrivalDelay', quantile(0.9)),
    onTimeShare: operations.length === 0 ? null : onTime.length / operations.length,
    cancelledShare: over('cancelled', mean),
    weatherDelay: over('weatherDelay', sum),
    nasDelay: null,
  };
}

test('delays by every key are those of brute force', () => {
  const fields = {
    carrier: maybe(fc.constantFrom('AA', 'UA')),
    scheduledDeparture: maybe(fc.oneof(clockTime, fc.constant(2400))),
    cancelled: maybe(fc.boolean()),
    weatherDelay: maybe(fc.nat(90)),
  };
  return forAll(4, [someFlights(4, 60, fields), fc.boolean()], async (all, filtered) => {
    const data = await periodOfFlights(all, { columns, details });
    const flights = filtered ? all.filter((flight) => flight.flightNumber > 5) : all;
    const months = new Set(all.filter(({ arrivalDelay }) => arrivalDelay !== null).map(KEYS.month));
    for (const [by, keyOf] of Object.entries(KEYS)) {
      const rows = await ask(data, 'delays', { by, where: filtered ? 'flightNumber > 5' : undefined });
      expect(rows.map((row) => row.key).sort()).toEqual([...new Set(flights.map(keyOf))].sort());
      for (const row of rows)
        expect(row).toMatchObject(
          figuresOf(
            flights.filter((flight) => keyOf(flight) === row.key),
            months,
          ),
        );
    }
    closePeriods();
  });
});

test('places come worst first, and times in their own order', async () => {
  const data = await periodOfFlights([
    { date: '2024-01-07', origin: 'AAA', destination: 'BBB', departureDelay: 5, scheduledDeparture: 1000 },
    { date: '2024-01-05', origin: 'BBB', destination: 'AAA', departureDelay: 50, scheduledDeparture: 900 },
    { date: '2024-01-08', origin: 'CCC', destination: 'AAA', departureDelay: 5, scheduledDeparture: 2300 },
  ]);
  const keys = async (by) => (await ask(data, 'delays', { by })).map((row) => row.key);
  expect(await keys('airport')).toEqual(['BBB', 'AAA', 'CCC']);
  expect(await keys('weekday')).toEqual(['Monday', 'Friday', 'Sunday']);
  expect(await keys('hour')).toEqual([9, 10, 23]);
  expect((await ask(data, 'flights', { sort: 'delay' })).map((row) => row.origin)).toEqual(['BBB', 'AAA', 'CCC']);
});
