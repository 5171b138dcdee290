import type { ArchivedRun } from '../archived-run.ts';
import type { Item } from '../page/page.ts';
import { scorers } from '../sections/ranking.ts';

export function closureFigures(run: ArchivedRun): Item[] {
  const flightsLost = ['Flights lost', 'count'] as const;
  const airportsCutOff = ['Airports cut off', 'count'] as const;
  const pairsLonger = ['Pairs further apart', 'count'] as const;
  return [
    scorers(
      run,
      'closure',
      'No single closure makes another journey longer.',
      {
        id: 'closures',
        title: 'The costliest closures',
        subtitle: 'Pairs of airports that would need more stops without it',
        note: 'The table also has the flights lost.',
        columns: { pairsLonger, flightsLost, airportsCutOff },
      },
      'airport',
    ),
    scorers(
      run,
      'closure',
      'No single closure cuts another airport off.',
      {
        id: 'lifelines',
        title: 'The lifelines',
        subtitle: 'Other airports cut off if it were closed',
        columns: { airportsCutOff, flightsLost, pairsLonger },
      },
      'airport',
    ),
  ];
}
