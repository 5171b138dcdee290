// A later release may add a clean column and a sum of it. This builds such a release, by the steps in docs/development.md,
// and opens what the pinned releases stored with it.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { dayOf, MONTH_CSV, writeInto } from '../release/made-up-files.js';
import { PINNED, usePinned } from '../release/store/pinned.ts';
import { closing, launch, newFolder, ownEnv, PATIENTLY, uniqueName } from '../support/live.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Each is a file, a text in it, and what goes after that text. */
const ADDITIONS = [
  ['model/flights/columns.ts', '...DIGESTED_FLIGHT_COLUMNS,', "gateWait: 'INTEGER',"],
  ['formats/flights/fields.ts', '...endFields(airports),', "gateWait: minutes('GATE_WAIT', [], 0, 120),"],
  ['formats/flights/rules.ts', 'taxiIn: span,', 'gateWait: span,'],
  ['formats/read-delivery.ts', 'const READER_VERSION = ', '1 + '],
  ['model/network/routes.ts', 'ROUTE_SUMS = [', "'gateWait',"],
  ['model/network/routes.ts', 'distanceDerived: false,\n', 'gateWait: null,'],
  ['stores/scans/flights/sums.ts', "seats: 'sum(seats)',", "gateWait: 'sum(gateWait)',"],
  [
    'model/flights/measures.ts',
    'FLIGHT_MEASURES = {',
    "totalGateWait: { type: 'number', needs: 'gateWait', read: (route) => route.gateWait },",
  ],
  ['analysis/flights/entries.ts', 'routeColumns: {', "totalGateWait: orNull(measure('integer', 'Gate wait')),"],
];

const env = { ...ownEnv, TEMPORAL_TASK_QUEUE: uniqueName('queue'), FLIGHTGRAPH_HOME: newFolder() };
let Flightgraph;

beforeAll(async () => {
  const copy = newFolder();
  const { include } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json')));
  for (const name of [...include, 'data', 'package.json', 'package-lock.json', 'tsconfig.json']) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  for (const [file, anchor, addition] of ADDITIONS) {
    const text = readFileSync(join(copy, file), 'utf8');
    expect(text, file).toContain(anchor);
    writeFileSync(join(copy, file), text.replace(anchor, `$&${addition}`));
  }
  expect(await launch(process.execPath, [join(copy, 'infra/bootstrap.js')]).ended).toMatchObject({ status: 0 });

  const worker = launch(process.execPath, [join(copy, 'dist/command/main.js'), 'worker'], { env });
  closing({ close: () => worker.kill('SIGKILL') && worker.ended });
  ({ Flightgraph } = createRequire(import.meta.url)(join(copy, 'dist/client/index.js')));
  await vi.waitUntil(() => worker.output.stderr.includes('Worker ready'), PATIENTLY);
});

describe.each(PINNED.filter(({ kind }) => kind === 'flights'))('what $version stored', (record) => {
  const { dataset, months } = record;
  const { restore, sizeOf, rawFile, expectAnswers } = usePinned(record);
  const fileOf = (text) => writeInto(newFolder(), 'new.csv', text);
  const withWaits = (text) => `${text}`.replace(/^.+$/gm, (line, at) => `${line},${at === 0 ? 'GATE_WAIT' : 7}`);

  it('is queried, appended to and verified by a release with one more column', async () => {
    await restore();
    const client = closing(new Flightgraph({ dataset, env, onMessage: () => undefined }));
    const faults = async () => (await client.verify()).findings.map(({ month, check }) => [month, check]);
    const countOf = async (period, where) => (await client.query('flights', { period, where })).length;
    const totalOf = async (period) =>
      (await client.query('routes', { period })).reduce((sum, { totalGateWait }) => sum + (totalGateWait ?? 0), 0);
    const hadFailed = [[months.failed, 'ledger'], ...Array(2).fill([null, 'ledger'])];

    await expectAnswers(undefined, client);
    expect(await faults()).toEqual(hadFailed);

    // A piece that has the column joins rows that lack it.
    const month = months.pieces ?? months.foreign;
    const piece = dayOf(MONTH_CSV.flights({ month, count: 28, seed: 99 }), `${month}-01`).replaceAll('-01,', '-20,');
    const added = piece.trim().split('\n').length - 1;
    expect(await client.ingest(fileOf(withWaits(piece)), { append: true })).toMatchObject({ ok: true });
    expect(await countOf(month, 'gateWait is null')).toBe(sizeOf(month));
    expect(await totalOf(`${month}..${months.uploaded}`)).toBe(7 * added);
    expect(await countOf(`${month}..${months.uploaded}`, 'gateWait = 7')).toBe(added);

    // The same flights are known again, and are loaded again only if they bring the new column.
    const { routesOnly: again } = months;
    const text = rawFile(`flights-${again}`);
    const deliver = async (content) =>
      (await client.ingest(fileOf(content), { routesOnly: true, maxRejects: 5 })).months;
    expect(await deliver(`${text}\n`)).toMatchObject([{ month: again, state: 'loaded', note: 'unchanged' }]);
    expect(await deliver(withWaits(text))).toMatchObject([{ month: again, state: 'loaded', note: null }]);
    expect(await totalOf(again)).toBe(7 * sizeOf(again));

    expect(await faults()).toEqual(hadFailed);
  });
});
