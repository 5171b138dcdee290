// A page of Explore comes in two parts: a quick front, and chapters that read the single edges.
import { unarchivedRun } from '../../client/unarchived-run.ts';
import type { Month } from '../../model/calendar/month.ts';
import { KIND_REPORTS } from '../../report/kinds.ts';
import type { Section } from '../../report/page/page.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import type { PageFront } from '../protocol.ts';
import type { Subject } from '../question.ts';
import { comparisonFront } from './comparison.ts';
import { KIND_PAGES } from './kinds.ts';
import { inputOf, originMeasures } from './partial-run.ts';
import { placeChapters, placeFront } from './place.ts';
import { routeChapters, routeFront } from './route.ts';

export function frontOf(data: OpenPeriod, subject: Subject): Promise<PageFront> {
  switch (subject.of) {
    case 'network':
      return networkFront(data);
    case 'place':
      return placeFront(data, subject.code);
    case 'route':
      return routeFront(data, subject);
    case 'comparison':
      return comparisonFront(data, subject.against);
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
async function networkFront(data: OpenPeriod): Promise<PageFront> {
  const { frontResults, measuresAs } = KIND_PAGES[data.kind];
  const input = await inputOf(data, ['summary', 'degree', 'degree-routes', 'pagerank', 'communities', ...frontResults]);
  const results = new Map(input.results);
  if (measuresAs) results.set(measuresAs, originMeasures(data.kind, (await data.network()).routes));
  return { ...(await KIND_REPORTS[data.kind].edition({ ...input, results }, true)), items: [] };
}
