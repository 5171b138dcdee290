import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { addMonths, type Month, monthsBetween } from '../../model/calendar/month.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import { capitalised, monthName } from '../page/format.ts';
import type { Figure, Item, Section } from '../page/page.ts';
import { rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { changeFigures } from './changes.ts';
import { monthlyRanks, RANKS_FOLLOWED } from './ranking.ts';

/** Each month that is compared costs a read of its network, so a long period is sampled. */
const MOST_COMPARED = 13;
/** The networks stay in memory until the run ends, so fewer are compared where each is huge. */
const MOST_ROUTES_HELD = 600_000;

interface ComparedMonth {
  month: Month;
  routes: Set<string>;
  /** By PageRank, first to last. */
  codes: string[];
}

export async function overTimeSection(results: PeriodResults, monthlyFigures: Item[]): Promise<Section> {
  const { months } = results.data;
  const section = { id: 'over-time', title: 'Over time' };
  const changes = changeFigures(results);
  if (months.length === 1) {
    const title = 'Month by month';
    const reason = 'The period has one loaded month. A report over several shows their traffic and the hubs’ ranks.';
    return { ...section, lead: changes.lead, items: [...changes.items, { title, reason }] };
  }
  const traffic = await trafficByMonth(results.data);
  const compared: ComparedMonth[] = [];
  const { routes } = results.network;
  const most = Math.min(MOST_COMPARED, Math.max(2, Math.floor(MOST_ROUTES_HELD / routes.length)));
  for (const month of routes.length > 0 ? comparedMonths(months, most) : []) {
    compared.push(await readMonth(results, month));
  }
  const sampled = compared.length < months.length;
  const note = sampled ? `${compared.length} of the ${months.length} months are compared.` : undefined;
  const network = compared.length > 1 ? [hubRanks(results, compared), turnover(compared)] : [];
  return {
    ...section,
    lead: [trafficSentence(results, traffic), ...changes.lead],
    items: [
      trafficFigure(traffic, `${capitalised(results.kind.edge)}s`, 'each loaded month'),
      ...monthlyFigures,
      ...network.map((item) => ({ ...item, note })),
      ...changes.items,
    ],
  };
}

/** Each month's flights or trips, of the carrier alone if there is one. */
export async function trafficByMonth(data: PeriodData): Promise<{ month: Month; count: number }[]> {
  if (data.carrier === null) return (await data.inputs()).map(({ month, flights }) => ({ month, count: flights }));
  const traffic = [];
  for await (const own of data.eachMonth())
    traffic.push({ month: own.period.first, count: sumOf((await own.network()).routes, ({ flights }) => flights) });
  return traffic;
}

/** Steps back from the latest month, by whole years once the period is long, so that seasons do not pass for change. */
export function comparedMonths(months: readonly Month[], most: number): Month[] {
  if (months.length <= most) return [...months];
  const [first = '', last = ''] = [months[0], months.at(-1)];
  const even = Math.ceil((monthsBetween(first, last).length - 1) / (most - 1));
  const step = even <= 6 ? even : Math.ceil(even / 12) * 12;
  const chosen: Month[] = [];
  for (const month of months.toReversed()) {
    const later = chosen[0];
    if (chosen.length < most && (later === undefined || month <= addMonths(later, -step))) chosen.unshift(month);
  }
  return chosen.length > 1 ? chosen : [first, last];
}

async function readMonth({ data }: PeriodResults, month: Month): Promise<ComparedMonth> {
  const single = await data.other({ first: month, last: month });
  const { routes } = await single.network();
  const pairs = routes.map(({ origin, destination }) => `${origin}\0${destination}`);
  return { month, routes: new Set(pairs), codes: await codesByPageRank(single) };
}

export async function codesByPageRank(data: PeriodData, by?: string): Promise<string[]> {
  if ((await data.network()).routes.length === 0) return [];
  return (await allRows(await prepareAnalysis('pagerank', { by })(data))).map((row) => textIn(row, 'code'));
}

function trafficSentence({ kind }: PeriodResults, traffic: Row[]): string {
  const ranked = rankedBy(traffic, 'count');
  const [most, least] = [ranked[0], ranked.at(-1)];
  if (most?.count === least?.count) return `Every loaded month had ${counted(Number(most?.count), kind.edge)}.`;
  return (
    `${monthName(textIn(most, 'month'))} was the busiest month, with ${counted(Number(most?.count), kind.edge)}, and ` +
    `${monthName(textIn(least, 'month'))} the quietest, with ${formatCount(Number(least?.count))}.`
  );
}

/** `plural` says what the rows' `count` counts. */
export function trafficFigure(traffic: Row[], plural: string, when = 'each month'): Figure {
  return {
    id: 'traffic',
    title: 'Traffic by month',
    subtitle: `${plural} in ${when}`,
    span: 'half',
    chart: { type: traffic.length > 24 ? 'line' : 'columns', x: 'month', y: { key: 'count', tone: 'cool' } },
    table: tableOf(traffic, { month: ['Month', 'month'], count: [plural, 'count'] }, Infinity),
  };
}

function hubRanks(results: PeriodResults, compared: ComparedMonth[]): Figure {
  return {
    id: 'hub-ranks',
    title: 'How the hubs ranked',
    subtitle: `Places by PageRank of those among the first ${RANKS_FOLLOWED} at the start or the end`,
    span: 'half',
    ...monthlyRanks(results, compared),
  };
}

function turnover(compared: ComparedMonth[]): Figure {
  const onlyIn = (these: Set<string>, those: Set<string>): number => [...these].filter((key) => !those.has(key)).length;
  const rows = compared.flatMap(({ month, routes }, index) => {
    const before = compared[index - 1]?.routes;
    return before
      ? [{ month, opened: onlyIn(routes, before), closed: onlyIn(before, routes), routes: routes.size }]
      : [];
  });
  return {
    id: 'turnover',
    title: 'Routes opened and closed',
    subtitle: 'Routes that came or went since the previous month shown',
    span: 'half',
    chart: { type: 'columns', x: 'month', y: { key: 'opened', tone: 'cool' }, below: { key: 'closed', tone: 'warm' } },
    table: tableOf(rows, {
      month: ['Month', 'month'],
      opened: ['Opened', 'count'],
      closed: ['Closed', 'count'],
      routes: ['All routes', 'count'],
    }),
  };
}
