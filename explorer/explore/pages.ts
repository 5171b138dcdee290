// A page of Explore comes in two parts: its front, which is quick, and chapters, which read the single flights or trips.
import type { Month } from '../../model/calendar/month.ts';
import type { Section } from '../../report/page/page.ts';
import { reportFront, reportSections } from '../../report/report.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import type { PageFront } from '../protocol.ts';
import type { Subject } from '../question.ts';
import { comparisonFront } from './comparison.ts';
import { placeChapters, placeFront } from './place.ts';
import { routeChapters, routeFront } from './route.ts';

export function frontOf(data: OpenPeriod, subject: Subject, by?: string): Promise<PageFront> {
  switch (subject.of) {
    case 'network':
      return reportFront(data, by).then((front) => ({ ...front, items: [] }));
    case 'place':
      return placeFront(data, subject.code, by);
    case 'route':
      return routeFront(data, subject, by);
    case 'comparison':
      return comparisonFront(data, subject.against, by);
  }
}

/** `loaded` are all months of the dataset. */
export async function chaptersOf(data: OpenPeriod, subject: Subject, loaded: Month[], by?: string): Promise<Section[]> {
  if (subject.of === 'place') return placeChapters(data, subject.code, loaded, by);
  if (subject.of === 'route') return routeChapters(data, subject, loaded, by);
  return reportSections(data);
}
