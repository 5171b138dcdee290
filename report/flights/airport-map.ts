import type { Row } from '../../model/query/table.ts';
import type { Figure } from '../page/page.ts';
import { tableOf } from '../page/table.ts';
import { byCode, networkMap } from '../sections/network-map.ts';
import type { ArchivedRun } from '../archived-run.ts';
import { DELAY_COLUMNS, type DelayMeasure } from './delay-measure.ts';

export function airportMap(run: ArchivedRun, routes: Row[], measure: DelayMeasure | null): Figure {
  const { meanDepartureDelay, meanArrivalDelay, cancelledShare } = DELAY_COLUMNS;
  const columns = {
    onTimeShare: ['On time', 'percent'],
    meanDepartureDelay,
    meanArrivalDelay,
    cancelledShare,
  } as const;
  const mean = measure?.mean ?? 'meanArrivalDelay';
  return networkMap(run, {
    title: 'Airports and the routes between them',
    ground: { type: 'us' },
    details: byCode(run.rows('delays'), 'key'),
    columns,
    facts: Object.keys(columns).map((key) => ({ key, ranked: false })),
    colour: { label: 'Delay', key: mean, ramp: 'warm' },
    notes: measure ? ['An airport’s delays are those of the flights that left it.'] : [],
    routes: tableOf(
      routes,
      {
        origin: ['From', 'text'],
        destination: ['To', 'text'],
        count: ['Flights', 'count'],
        distance: ['Miles', 'count'],
        [mean]: DELAY_COLUMNS[mean],
      },
      Infinity,
    ),
  });
}
