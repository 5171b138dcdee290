import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { makeRun } from '../../../activities/analyze/make-run.ts';
import { VERSION } from '../../../infra/package.ts';
import { stampOf } from '../../../model/calendar/time.ts';
import { ServiceError } from '../../../model/errors.ts';
import * as report from '../../../report/report.ts';
import { flightFile } from '../../support/flight-files.ts';
import { newDataset, newFolder, storesOf } from '../../support/live.ts';

it('archives the results of a run whose report fails, and makes the report when it is next asked for', async () => {
  const [client, out] = [newDataset(), newFolder()];
  await client.ingest(flightFile().path, { routesOnly: true });
  const renderReport = vi.spyOn(report, 'renderReport');
  const run = () =>
    makeRun(storesOf(), { dataset: client.dataset, stamp: stampOf(Date.now()) }, VERSION, () => undefined);
  renderReport.mockRejectedValueOnce(new ServiceError('Neo4j is down.'));
  await expect(run()).rejects.toThrow('Neo4j is down.');

  renderReport.mockRejectedValueOnce(new TypeError('<no map>'));
  expect(await run()).toMatchObject({ period: '2024-01', reportError: '<no map>' });
  await client.archive.get('latest', { out });
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'))).toMatchObject([{ flights: 280 }]);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/could not be made: &(lt|#60);no map/);
  expect(readFileSync(await client.report({ out: join(out, 'again.html') }), 'utf8')).toContain('id="figures"');
});
