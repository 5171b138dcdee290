import type { PeriodData } from '../../model/query/period-data.ts';
import type { EdgeScans } from '../../model/query/scans.ts';

/** The scans of the period's single flights or single trips, whichever it has. */
export function edgeScansOf(data: PeriodData): Promise<EdgeScans> {
  return data.kind === 'trips' ? data.tripScans() : data.scans();
}
