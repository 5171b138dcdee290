import { counted } from '../../../util/words.ts';
import type { TimedFlight } from './timetable.ts';

/** Whether a leg could be flown on the day, given the one before it. `held` is null where the file cannot tell. */
export function outcomeOf(
  leg: TimedFlight,
  before: TimedFlight | undefined,
  connection: number,
): { held: boolean | null; outcome: string } {
  const { cancelled, diverted, departureDelay, arrivalDelay } = leg.flight;
  if (cancelled) return { held: false, outcome: 'cancelled' };
  if (diverted) return { held: false, outcome: 'diverted' };
  if (!before) {
    const reported = [cancelled, departureDelay, arrivalDelay].some((value) => value !== null);
    return reported ? { held: true, outcome: 'flown' } : { held: null, outcome: 'not reported' };
  }
  const landedLate = before.flight.arrivalDelay;
  if (before.flight.cancelled || (before.flight.diverted && landedLate === null)) {
    return { held: false, outcome: 'the leg before did not arrive' };
  }
  if (typeof landedLate !== 'number' || typeof departureDelay !== 'number')
    return { held: null, outcome: 'not reported' };
  const gap = leg.departs + departureDelay - (before.arrives + landedLate);
  if (gap < 0) return { held: false, outcome: `left ${counted(-gap, 'minute')} before the leg before arrived` };
  return { held: gap >= connection, outcome: `${gap < connection ? 'only ' : ''}${counted(gap, 'minute')} to connect` };
}
