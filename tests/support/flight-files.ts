import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from './live.ts';
import { seeded } from './runs.ts';

const AIRPORTS = ['ATL', 'ORD', 'DFW', 'DEN', 'LAX', 'SFO', 'SEA', 'BOS', 'JFK', 'MIA', 'BTV', 'HNL'];
const HEADER = 'FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,TAIL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_DELAY,ARR_DELAY,DISTANCE';

/**
 * A file of made-up flights, with the totals that `graphTotals` must give once it is loaded. Files of one `series` and the
 * same `days` have the same flights, as far as their counts go. The `seed` gives their delays, so another is a correction.
 */
export function flightFile({
  month = '2024-01',
  count = 280,
  seed = 1,
  series = 0,
  days = [1, 28],
  name,
  extraLines = [],
} = {}) {
  const [random, randomDelay] = [seeded(1 + series), seeded(seed)];
  const totals = { flights: count, distance: 0, arrivalDelay: 0, routeFlights: count, unpublished: 0 };
  const lines = Array.from({ length: count }, (_, index) => {
    const day = String(days[0] + (index % (days[1] - days[0] + 1))).padStart(2, '0');
    const from = random(AIRPORTS.length);
    const to = (from + 1 + random(AIRPORTS.length - 1)) % AIRPORTS.length;
    const [distance, delay] = [200 + 100 * (from + to), randomDelay(120) - 20];
    totals.distance += distance;
    totals.arrivalDelay += delay;
    const flight = [
      random(2) ? 'AA' : 'DL',
      1 + ((index + 4000 * series) % 9000),
      `N${random(500)}`,
      AIRPORTS[from],
      AIRPORTS[to],
    ];
    return [`${month}-${day}`, ...flight, 100 * random(24) + random(60), delay + 3, delay, distance].join();
  });
  const text = `${[HEADER, ...lines, ...extraLines].join('\n')}\n`;
  return { path: textFile(name ?? `flights-${month}-v${seed}.csv`, text), text, totals };
}

export function textFile(name, content) {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return path;
}

export function together(...files) {
  const sum = (figure) => files.reduce((total, { totals }) => total + totals[figure], 0);
  return Object.fromEntries(Object.keys(files[0].totals).map((figure) => [figure, sum(figure)]));
}

export const NOTHING = { flights: 0, distance: 0, arrivalDelay: 0, routeFlights: 0, unpublished: 0 };
