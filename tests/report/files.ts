// Small files of the project's own, and the reports that they give.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { archiveOutcomes } from '../../analysis/running/archive.ts';
import { renderReport } from '../../report/report.ts';
import { periodOfFile } from '../support/file-periods.ts';
import { newFolder } from '../support/leftovers.ts';

export function fileOf(text, name) {
  const path = join(newFolder(), name);
  writeFileSync(path, text);
  return path;
}

export function csvFile(rows, name = 'rows.csv') {
  const line = (cells) => `${cells.map((cell) => `"${String(cell ?? '').replaceAll('"', '""')}"`).join(',')}\n`;
  return fileOf([Object.keys(rows[0]), ...rows.map(Object.values)].map(line).join(''), name);
}

/** The report on a file, beside what it was made from. */
export async function reportOf(path, { period = undefined, options = {}, reference = null, name = 'test' } = {}) {
  const data = await periodOfFile(path, { period, reference: reference ?? undefined, ...options });
  const outcomes = await archiveOutcomes(data);
  const facts = {
    run: '20260105T060000000Z-0123456789ab',
    createdAt: '2026-01-05T06:00:00.000Z',
    dataset: name,
    version: '1.2.3',
    referenceVersion: 'none',
  };
  return { data, outcomes, facts, html: await renderReport(data, outcomes, facts) };
}

/** What a reader sees where scripts do not run. */
export const wordsOf = (html) =>
  html
    .slice(html.indexOf('<main>'), html.indexOf('</main>'))
    .replace(/<[^>]+>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');

export const figuresOf = (html) =>
  Object.fromEntries(JSON.parse(/id="figures">(.*?)<\/script>/s.exec(html)[1]).map((figure) => [figure.id, figure]));

const two = (number) => String(number).padStart(2, '0');

/** One airport in every region of the map, and ZZZ, which no table knows. */
const SPOKES = ['SFO', 'DEN', 'BOS', 'MIA', 'SEA', 'ANC', 'HNL', 'SJU', 'STT', 'GUM', 'SPN', 'PPG', 'ZZZ'];
const HUBS = ['ORD', 'ORD', 'DFW', 'ATL'];

/** Each aircraft flies from a hub to another airport and back. The last spoke is served from the second month on. */
export function flightRows(months, carriers = ['AA', 'UA', 'DL']) {
  const pairs = months.length * 168;
  const delays = fc.sample(fc.integer({ min: -30, max: 90 }), { seed: 7, numRuns: pairs * 2 });
  return Array.from({ length: pairs }, (_, index) => {
    const month = months[Math.floor(index / 168)];
    const others = [...SPOKES, 'ATL', 'DFW', month === months[0] ? 'SFO' : 'BTV', 'DEN'];
    const [hub, other] = [HUBS[index % HUBS.length], others[index % others.length]];
    const ends = [other === 'PPG' ? 'HNL' : hub, other === hub ? 'ORD' : other];
    return [ends, ends.toReversed()].map(([origin, destination], leg) => {
      const [delay, departure] = [delays[index * 2 + leg], (6 + (index % 9) + leg * 3) * 100];
      return {
        FL_DATE: `${month}-${two(1 + (index % 28))}`,
        OP_UNIQUE_CARRIER: carriers[index % carriers.length],
        TAIL_NUM: `N${index + 1}X`,
        ORIGIN: origin,
        DEST: destination,
        CRS_DEP_TIME: departure,
        CRS_ARR_TIME: departure + 200,
        DEP_DELAY: delay + 4,
        ARR_DELAY: delay,
        CANCELLED: 0,
        CARRIER_DELAY: delay >= 15 ? 10 : null,
        WEATHER_DELAY: delay >= 15 ? delay - 10 : null,
      };
    });
  }).flat();
}

/** Trips in the newer Citi Bike layout, between stations on a grid. */
export function tripRows(count, stations, nameOf = (station) => `Corner ${station}`) {
  const end = (side, station) => ({
    [`${side}_station_id`]: `S${station}`,
    [`${side}_station_name`]: nameOf(station),
    [`${side}_lat`]: 40.7 + Math.floor(station / 5) / 300,
    [`${side}_lng`]: -74 + (station % 5) / 200,
  });
  const picks = fc.sample(fc.noBias(fc.nat(stations - 1)), { seed: 7, numRuns: count });
  return picks.map((destination, index) => {
    const hour = `2024-05-${two(1 + (index % 31))} ${two(6 + (index % 15))}`;
    return {
      ride_id: index,
      started_at: `${hour}:00:00`,
      ended_at: `${hour}:${two(2 + (index % 50))}:00`,
      ...end('start', index % stations),
      ...end('end', destination),
    };
  });
}
