/** Times are whole minutes since 1970, either in UTC or as an airport's clock shows them. */
import { MILLISECONDS_A_MINUTE } from '../../../model/calendar/day.ts';
import type { Place } from '../../../model/network/network.ts';

/** The minutes since midnight of an HHMM label. 2400 and above lie in the next day. */
export function minutesOf(label: number): number {
  return Math.floor(label / 100) * 60 + (label % 100);
}

export interface Clock {
  toUtc(local: number): number;
  toLocal(utc: number): number;
}

/** Clocks by time zone, else by longitude, or undefined for an airport that has neither. */
export function clocksOf(airports: readonly Place[]): (Clock | undefined)[] {
  const zones = new Map<string, Clock>();
  return airports.map(({ timeZone, longitude }) => {
    if (timeZone === null) return longitude === null ? undefined : clockOf(() => Math.round(longitude / 15) * 60);
    const clock = zones.get(timeZone) ?? clockOf(zoneOffsets(timeZone));
    zones.set(timeZone, clock);
    return clock;
  });
}

export function clockOf(offsetAt: (utc: number) => number): Clock {
  return {
    // The offset is looked up twice, since the clocks may change between the local time and the time in UTC.
    toUtc: (local) => local - offsetAt(local - offsetAt(local)),
    toLocal: (utc) => utc + offsetAt(utc),
  };
}

/** Intl is slow, and clocks change on the hour or half hour, so it is asked once for each half hour. */
function zoneOffsets(timeZone: string): (utc: number) => number {
  let format: Intl.DateTimeFormat | undefined;
  const offsets = new Map<number, number>();
  return (utc) => {
    const slot = Math.floor(utc / 30);
    let offset = offsets.get(slot);
    if (offset === undefined) {
      format ??= new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
      const [, sign, hours = 0, minutes = 0] =
        /GMT([+-])(\d\d):(\d\d)/.exec(format.format(utc * MILLISECONDS_A_MINUTE)) ?? [];
      offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
      offsets.set(slot, offset);
    }
    return offset;
  };
}
