import fc from 'fast-check';
import { periodOfFlights } from '../../../stores/scans/parquet.ts';
import { maybe, someFlights, AWKWARD } from '../../arbitrary.ts';

export const [flights] = fc.sample(
  someFlights(4, 80, { tail: maybe(fc.constantFrom(...AWKWARD)), cancelled: maybe(fc.boolean()) }).filter(
    (some) => some.length > 60,
  ),
  { seed: 1, numRuns: 1 },
);
export const openPeriod = () => periodOfFlights(flights, { details: { AAA: { state: 'CA', city: 'Arcata' } } });
export const numbersOf = (rows) => rows.map((row) => row.flightNumber).sort((a, b) => a - b);
