import { execFile } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, vi } from 'vitest';
import { choosePort } from '../../infra/local/ports.ts';
import { flightFile } from '../support/flight-files.ts';
import { closing, graphTotals, newDataset, ownEnv, PATIENTLY, uniqueName } from '../support/live.ts';
import { buildImage } from './dockerfile.ts';

it("loads a file and writes a report with only what the Dockerfile's last stage holds, and not as root", async () => {
  // The other tests' folders are closed to other users.
  const folder = mkdtempSync(join(tmpdir(), 'flightgraph-image-'));
  closing({ close: () => rmSync(folder, { recursive: true, maxRetries: 10 }) });
  chmodSync(folder, 0o755);
  const image = buildImage(folder, `127.0.0.1:${await choosePort([], new Set())}`);

  const services = { ...ownEnv, TEMPORAL_TASK_QUEUE: uniqueName('queue'), FLIGHTGRAPH_DOWNLOADS: '' };
  const options = { cwd: image.cwd, env: { ...services, ...image.env }, ...image.user };
  const run = ([command, ...args]) => promisify(execFile)(command, args, options);
  const worker = run([...image.entryPoint, ...image.defaultArgs]);
  closing({ close: () => void worker.child.kill('SIGKILL') });
  await Promise.race([worker, vi.waitFor(() => run(image.healthCheck), { ...PATIENTLY, interval: 1000 })]);

  const [client, file] = [newDataset(), flightFile()];
  writeFileSync(join(image.cwd, 'flights.csv'), file.text);
  await run([...image.entryPoint, 'ingest', 'flights.csv', '--dataset', client.dataset]);
  expect(await graphTotals(client)).toEqual(file.totals);

  const report = (await run([...image.entryPoint, 'report', '--dataset', client.dataset])).stdout.trim();
  expect(readFileSync(report, 'utf8')).toMatch(/^<!doctype html>.*<\/html>\s*$/is);
  expect(statSync(report).uid).not.toBe(0);

  worker.child.kill('SIGTERM');
  await expect(worker).resolves.toMatchObject({ stderr: expect.stringContaining('Worker ready') });
});
