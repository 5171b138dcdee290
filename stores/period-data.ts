import { describeMonths } from '../model/calendar/month.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import { FlightgraphError } from '../model/errors.ts';
import { readMonthManifest } from './bucket/clean.ts';
import { readImportedReference } from './bucket/reference.ts';
import { listLoads } from './graph/loads.ts';
import { readSnapshot } from './graph/snapshot.ts';
import { type OpenPeriod, type PeriodSource, viewPeriod, type ViewRequest } from './period-view.ts';
import type { Stores } from './stores.ts';

/** A view of a dataset's published months. The caller closes it. */
export function openPeriod(
  stores: Stores,
  { dataset, ...view }: ViewRequest & { dataset: string },
): Promise<OpenPeriod> {
  return viewPeriod(publishedMonths(stores, dataset), view);
}

export function publishedMonths({ bucket, graph, parquet, summaries, scratch }: Stores, dataset: string): PeriodSource {
  return {
    snapshot: (period) => readSnapshot(graph, summaries, dataset, period),
    parquet: (load) => parquet.path(load.parquet),
    manifest: ({ month, reading }) => readMonthManifest(bucket, dataset, month, reading),
    reference: () => readImportedReference(bucket, dataset),
    summaries,
    scratch,
    async whyEmpty(period) {
      const loaded = (await listLoads(graph, dataset)).filter(({ state }) => state === 'published');
      return new FlightgraphError(
        period && loaded.length > 0
          ? `Nothing of ${formatPeriod(period)} is loaded in the dataset "${dataset}". It has ${describeMonths(loaded.map(({ month }) => month))}.`
          : `Nothing${period ? ` of ${formatPeriod(period)}` : ''} is loaded in the dataset "${dataset}". Load a file with \`flightgraph ingest FILE\`, or name another dataset with --dataset.`,
      );
    },
  };
}
