import fc from 'fast-check';
import { runsOf } from '../support/runs.ts';

const CODES = ['AAA', 'BBB', 'CCC', 'DDD', 'EEE', 'FFF', 'GGG', 'HHH'];

/** The seed is fixed, so a failure is never a matter of luck. */
export const forAll = (runs, arbitraries, check) =>
  fc.assert(fc.asyncProperty(...arbitraries, check), { numRuns: runsOf(runs), seed: 1987 });

export const maybe = (arbitrary) => fc.option(arbitrary, { freq: 6 });

const codeAmong = (airports) => fc.constantFrom(...CODES.slice(0, airports));

/** Few routes among few airports, which makes loops, dead ends and several components common. */
export const someRoutes = (airports = 8, most = 18) =>
  fc.uniqueArray(
    fc.record({
      origin: codeAmong(airports),
      destination: codeAmong(airports),
      flights: fc.integer({ min: 1, max: 4 }),
      distance: fc.constantFrom(110, 220, 330, 990, 2200),
    }),
    { minLength: 1, maxLength: most, size: 'max', selector: (route) => route.origin + route.destination },
  );

export const clockTime = fc.integer({ min: 0, max: 47 }).map((half) => Math.floor(half / 2) * 100 + (half % 2) * 30);

export const someFlights = (airports, most, fields = {}) =>
  fc
    .array(
      fc.record({
        origin: codeAmong(airports),
        destination: codeAmong(airports),
        date: fc.constantFrom('2024-01-30', '2024-01-31', '2024-02-01'),
        carrier: fc.constantFrom('AA', 'UA'),
        scheduledDeparture: clockTime,
        departureDelay: maybe(fc.integer({ min: -20, max: 200 })),
        arrivalDelay: maybe(fc.integer({ min: -30, max: 200 })),
        ...fields,
      }),
      { minLength: 1, maxLength: most, size: 'max' },
    )
    .map((flights) => flights.map((flight, index) => ({ ...flight, flightNumber: index + 1 })));

export const codesOf = (legs) =>
  CODES.filter((code) => legs.some((leg) => leg.origin === code || leg.destination === code));

/** Every path from an airport that visits none twice, as its legs. */
export function simplePaths(legs, from, visited = [from]) {
  const onward = legs.filter((leg) => leg.origin === from && !visited.includes(leg.destination));
  return [
    [],
    ...onward.flatMap((leg) =>
      simplePaths(legs, leg.destination, [...visited, leg.destination]).map((rest) => [leg, ...rest]),
    ),
  ];
}

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

export const inAnyOrder = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** Texts that would break SQL that they were pasted into. */
export const AWKWARD = ["'; DROP TABLE airports; --", "' OR '1'='1", '$1', '?', '\\', '"', '%', '/*', 'é😀'];
export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
