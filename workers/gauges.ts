// The series of /metrics that say how each dataset stands. Every worker reports the same.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import { type Logger, Runtime } from '@temporalio/worker';
import { STATES, statusRows } from '../model/ledger/status.ts';
import { readDatasetState } from '../monitoring/dataset-workflows.ts';
import { lastSuccessOf } from '../monitoring/jobs.ts';
import { datasetsInBucket } from '../stores/bucket/datasets.ts';
import type { Stores } from '../stores/stores.ts';

const EVERY_MS = 30_000;

/** Renews the gauges until it is aborted. One that cannot be read keeps its value, and `up` says so. */
export function keepGauges(stores: Stores, client: Client, logger: Logger): AbortController {
  const gauge = (name: string, description: string): ReturnType<Runtime['metricMeter']['createGauge']> =>
    Runtime.instance().metricMeter.createGauge(`flightgraph_${name}`, 'int', undefined, description);
  const up = gauge('dataset_up', "Whether the dataset's state could be read");
  const months = gauge('months', 'The rows of status in each state');
  const newest = gauge('newest_month_timestamp_seconds', 'The start of the newest month that is published');
  const success = gauge('last_success_timestamp_seconds', 'When a job that loads last ended well');

  const measure = async (dataset: string): Promise<void> => {
    const [state, ended] = await Promise.all([
      readDatasetState(stores, client, dataset),
      lastSuccessOf(client, dataset),
    ]);
    const rows = statusRows(state);
    for (const name of STATES) months.set(rows.filter((row) => row.state === name).length, { dataset, state: name });
    const latest = state.loads
      .flatMap((load) => (load.state === 'published' ? load.month : []))
      .sort()
      .at(-1);
    newest.set(latest ? Date.parse(latest) / 1000 : 0, { dataset });
    success.set(Math.floor((ended?.getTime() ?? 0) / 1000), { dataset });
    up.set(1, { dataset });
  };

  const stop = new AbortController();
  // A series cannot be taken back, so those of a dataset that is dropped go to 0.
  const seen = new Set<string>();
  const warn = (error: unknown): void => void logger.warn('The gauges were not renewed', { error });
  void (async () => {
    while (!stop.signal.aborted) {
      await datasetsInBucket(stores.bucket).then((datasets) => datasets.forEach((dataset) => seen.add(dataset)), warn);
      for (const dataset of seen) {
        await measure(dataset).catch((error: unknown) => {
          up.set(0, { dataset });
          warn(error);
        });
      }
      await sleep(EVERY_MS, undefined, { signal: stop.signal }).catch(() => undefined);
    }
  })();
  return stop;
}
