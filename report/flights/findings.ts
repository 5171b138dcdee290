import type { Row } from '../../model/query/table.ts';
import { counted, formatCount } from '../../util/words.ts';
import { dayName, formatCell, monthName, percent } from '../page/format.ts';
import type { Labelled } from '../page/page.ts';
import { rankedBy, sumOf, textIn } from '../page/table.ts';
import { busiestPlace, busiestRoute, leader } from '../sections/findings.ts';
import type { Source } from '../source.ts';
import { hubsByLateness } from './delay-places.ts';
import { withLateShare, type Measure } from './measure.ts';
import type { Scanned } from './scans.ts';

/** The lateness of a day with fewer flights than this is chance, not a finding. */
const FEWEST_FLIGHTS = 20;

/** The first four that the data supports. */
export function flightFindings(
  source: Source,
  routes: Row[],
  measure: Measure | null,
  scanned: Scanned | null,
): Labelled[] {
  const findings = [
    busiestPlace(source),
    busiestRoute(source, routes),
    measure && worstTime(source, measure, scanned),
    measure && worstHub(source, measure),
    lifeline(source),
    longestRoute(source),
  ];
  return findings.filter((finding) => finding !== null).slice(0, 4);
}

function latenessOf(row: Row | undefined, measure: Measure): string {
  const value = Number(row?.[measure.lateness]);
  return measure.lateness === 'lateShare' ? percent(value, 0) : `${formatCell(value, 'tenths')} minutes`;
}

function worstTime(source: Source, measure: Measure, scanned: Scanned | null): Labelled | null {
  const times = scanned?.days ?? withLateShare(source.rows('delays-month'));
  // A few stray flights would otherwise make their day the worst.
  const usual = sumOf(times, 'flights') / times.length;
  const compared = times.filter((time) => Number(time.flights) >= Math.max(usual / 4, FEWEST_FLIGHTS));
  const worst = leader(compared, measure.lateness);
  if (!worst || compared.length < Math.max(2, times.length / 2)) return null;
  const when = scanned ? `On ${dayName(textIn(worst, 'date'))},` : `In ${monthName(textIn(worst, 'key'))},`;
  const [then, overall] = [latenessOf(worst, measure), latenessOf(withLateShare(source.rows('summary'))[0], measure)];
  const what = measure.lateness === 'lateShare' ? `${then} of flights arrived late` : `the mean delay was ${then}`;
  return { label: scanned ? 'Worst day' : 'Worst month', text: `${when} ${what}, against ${overall} overall.` };
}

function worstHub(source: Source, measure: Measure): Labelled | null {
  const hubs = hubsByLateness(source, measure);
  const [worst, best] = [leader(hubs, measure.lateness), hubs.at(-1)];
  if (!worst || hubs.length < 2) return null;
  const [from, other] = [source.mention(textIn(worst, 'key')), source.mention(textIn(best, 'key'))];
  const [most, least] = [latenessOf(worst, measure), latenessOf(best, measure)];
  return {
    label: 'Least punctual hub',
    text:
      measure.lateness === 'lateShare'
        ? `${most} of flights from ${from} arrived late. From ${other}, ${best?.lateShare === 0 ? 'none' : least} did.`
        : `The mean delay leaving ${from} was ${most}. At ${other} it was ${least}.`,
  };
}

function lifeline(source: Source): Labelled | null {
  const closure = leader(source.rows('closure'), 'airportsCutOff');
  if (!closure || source.places.length < 3) return null;
  const cutOff = counted(Number(closure.airportsCutOff), 'other airport');
  return {
    label: 'Weakest point',
    text: `Closing ${source.mention(textIn(closure, 'airport'))} would cut ${cutOff} off from the network.`,
  };
}

function longestRoute(source: Source): Labelled | null {
  const [route, next] = rankedBy(source.rows('routes'), 'distance');
  if (!route || !next) return null;
  const [from, to] = [source.mention(textIn(route, 'origin')), source.mention(textIn(route, 'destination'))];
  return { label: 'Longest route', text: `${from} to ${to} is ${formatCount(Number(route.distance))} miles.` };
}
