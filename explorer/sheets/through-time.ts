// One place or route in each month of the dataset, whatever period its page is about.
import type { Month } from '../../model/calendar/month.ts';
import type { Route } from '../../model/network/network.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row } from '../../model/query/table.ts';
import { periodName } from '../../report/page/format.ts';
import type { Figure, Section } from '../../report/page/page.ts';
import { tableOf, textIn } from '../../report/page/table.ts';
import { comparedMonths } from '../../report/sections/over-time.ts';
import { mapLimited } from '../../util/async.ts';

/** Each month costs a read of its network, so a long dataset is sampled. */
const MOST_MONTHS = 24;

export function monthByMonth(
  data: PeriodData,
  loaded: Month[],
  read: (month: PeriodData, routes: Route[]) => Promise<Row>,
): Promise<Row[]> {
  return mapLimited(comparedMonths(loaded, MOST_MONTHS), 1, async (month) => {
    const single = await data.other({ first: month, last: month });
    return { month, ...(await read(single, (await single.network()).routes)) };
  });
}

export function throughTime(rows: Row[], loaded: Month[], figures: () => Figure[]): Section {
  const section = { id: 'through-time', title: 'Through time' };
  if (rows.length < 2) {
    return { ...section, lead: [], items: [{ title: 'Month by month', reason: 'The dataset has one loaded month.' }] };
  }
  const span = periodName({ first: textIn(rows[0], 'month'), last: textIn(rows.at(-1), 'month') });
  const which =
    rows.length < loaded.length ? `${rows.length} of the dataset’s ${loaded.length}` : 'All of the dataset’s';
  return { ...section, lead: [`${which} loaded months: ${span}.`], items: figures() };
}

export function trafficFigure(rows: Row[], label: string): Figure {
  return {
    id: 'traffic',
    title: 'Traffic by month',
    subtitle: `${label} in each month`,
    span: 'half',
    chart: { type: 'columns', x: 'month', y: { key: 'count', tone: 'cool' } },
    table: tableOf(rows, { month: ['Month', 'month'], count: [label, 'count'] }),
  };
}
