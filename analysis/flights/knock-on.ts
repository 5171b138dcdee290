import { type FlightData, TURNAROUND_MINUTES, type Turnarounds } from '../../model/flights/scans.ts';
import { addKnown } from '../../model/network/routes.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { ratio } from '../../util/arithmetic.ts';
import { compareText } from '../../util/words.ts';
import { largestFirst, placeNames } from '../rows/ranking.ts';
import { requireColumns } from '../running/requirements.ts';

const NEEDS = ['tail', 'date', 'scheduledDeparture', 'scheduledArrival', 'departureDelay', 'arrivalDelay'];

const METHOD =
  'Method: a turnaround is two consecutive flown legs of one aircraft, the second leaving within a day from where the first landed. ' +
  `The second inherits the first's arrival delay, less any scheduled ground time beyond ${TURNAROUND_MINUTES} minutes, ` +
  'and never more than its own departure delay.';

export const compute: Compute<FlightData> = async (data, parameters) => {
  const by = parameters.by === 'carrier' ? 'carrier' : 'airport';
  requireColumns(data, 'knock-on', by === 'carrier' ? [...NEEDS, 'carrier'] : NEEDS);
  const groups = new Map<string | null, Turnarounds[]>();
  for (const part of await (await data.scans()).turnarounds()) {
    groups.set(part[by], [...(groups.get(part[by]) ?? []), part]);
  }
  const names = await (by === 'carrier' ? data.carrierNames() : placeNames(data));
  const rows = [...groups]
    .sort(([a], [b]) => compareText(a ?? '', b ?? ''))
    .map(([key, parts]) => {
      const total = (figure: Exclude<keyof Turnarounds, 'airport' | 'carrier'>): number | null =>
        parts.reduce<number | null>((sum, part) => addKnown(sum, part[figure]), null);
      return {
        key,
        inheritedMinutes: total('inheritedMinutes'),
        inheritedShare: ratio(total('inheritedMinutes'), total('departureMinutes')),
        turnarounds: total('turnarounds'),
        delayedTurnarounds: total('delayedTurnarounds'),
        reportedMinutes: total('reportedMinutes'),
        name: names.get(key ?? '') ?? null,
      };
    });
  return {
    rows: largestFirst(rows, (row) => row.inheritedMinutes),
    notes: rows.length > 0 ? [METHOD] : [METHOD, 'The period has no such pair of legs.'],
  };
};
