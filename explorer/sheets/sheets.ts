// A page of Explore comes in two parts: a quick sheet, and chapters that read the single edges.
import { unarchivedRun } from '../../client/unarchived-run.ts';
import type { Month } from '../../model/calendar/month.ts';
import { KIND_REPORTS } from '../../report/kinds.ts';
import type { Section } from '../../report/page/page.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import type { Sheet } from '../protocol.ts';
import { comparisonSheet } from './comparison.ts';
import { KIND_SHEETS } from './kinds.ts';
import { inputOf, originMeasures } from './partial-run.ts';
import { placeChapters, placeSheet } from './place.ts';
import { routeChapters, routeSheet } from './route.ts';
import type { Subject } from './subject.ts';

export function sheetOf(data: OpenPeriod, subject: Subject): Promise<Sheet> {
  switch (subject.of) {
    case 'network':
      return networkSheet(data);
    case 'place':
      return placeSheet(data, subject.code);
    case 'route':
      return routeSheet(data, subject);
    case 'comparison':
      return comparisonSheet(data, subject.against);
  }
}

/** `loaded` are all months of the dataset. */
export async function chaptersOf(data: OpenPeriod, subject: Subject, loaded: Month[]): Promise<Section[]> {
  if (subject.of === 'place') return placeChapters(data, subject.code, loaded);
  if (subject.of === 'route') return routeChapters(data, subject, loaded);
  const { sections } = await KIND_REPORTS[data.kind].edition(await unarchivedRun(data, '', () => undefined));
  // The last section is about the run, and this is none.
  return sections.slice(0, -1);
}

/** The front page of the period's report. */
async function networkSheet(data: OpenPeriod): Promise<Sheet> {
  const { frontResults, measuresAs } = KIND_SHEETS[data.kind];
  const input = await inputOf(data, ['summary', 'degree', 'degree-routes', 'pagerank', 'communities', ...frontResults]);
  const results = new Map(input.results);
  if (measuresAs) results.set(measuresAs, originMeasures(data.kind, (await data.network()).routes));
  return { ...(await KIND_REPORTS[data.kind].edition({ ...input, results }, true)), items: [] };
}
