// A program with all that the manual of release 0.2.0 shows of the client. It is type-checked, never run.
import { Flightgraph, FlightgraphError } from 'flightgraph';

type Row = Record<string, string | number | boolean | null>;
type Status = {
  month: string | null;
  state: string;
  stage: string | null;
  flights: number | null;
  rejected: number | null;
  workflowId: string | null;
  error: string | null;
};
type Outcome = { ok: boolean; months: (Status & { note: string | null })[] };
type Run = { run: string; period: string; createdAt: string };

/** Takes a value only if it has this type. A declaration file that no longer resolves gives `any`, which is refused. */
declare function is<Wanted>(): <Given extends Wanted>(value: 0 extends 1 & Given ? never : Given) => void;

/** Takes the values that a field must still be able to have. More may be added. */
declare function canBe<Field>(field: Field, values: NoInfer<Field>[]): void;

/** TypeScript lets an unknown name pass in a spread. This takes options only if the method knows each of their names. */
declare function takes<Options>(): <Given>(options: Given & Known<Given, Options>) => void;
type Known<Given, Options> = Record<Exclude<keyof Given, keyof NonNullable<Options>>, never>;

const client = new Flightgraph({
  dataset: 'demo',
  env: process.env,
  onMessage: (line) => is<string>()(line),
  onProgress: (stages) => is<readonly object[]>()(stages),
});
is<Flightgraph>()(new Flightgraph());

const files = ['a.csv', 'b.zip'];
const waiting = { retryFor: '1m', wait: false };
const reading = {
  column: ['origin=From'],
  set: { year: 2014 },
  kind: 'flights' as 'flights' | 'trips',
  dateFormat: 'DD/MM/YYYY',
  dateOrder: 'day-first' as 'day-first' | 'month-first',
  maxRejects: 1,
  maxUnpackedMb: 1,
  maxLineKb: 1,
  maxColumns: 1,
  maxZipMembers: 1,
};
const delivery = { ...reading, ...waiting, month: '2024-01', match: '*.zip', append: true, force: true };
const range = { routesOnly: true, source: 's3://bucket/folder/', download: true };
const backfill = { ...delivery, ...range, concurrency: 1, only: 'all' as 'missing' | 'failed' | 'all' };
const fromFiles = {
  ...reading,
  file: files,
  month: '2024-01',
  force: true,
  reference: 'a.csv',
  referenceColumn: ['code=id'],
};

takes<Parameters<Flightgraph['ingest']>[1]>()(delivery);
takes<Parameters<Flightgraph['upload']>[1]>()(delivery);
takes<Parameters<Flightgraph['inspect']>[1]>()(reading);
takes<Parameters<Flightgraph['backfill']>[2]>()(backfill);
takes<Parameters<Flightgraph['retry']>[1]>()(waiting);
takes<Parameters<Flightgraph['report']>[0]>()(fromFiles);
takes<Parameters<Flightgraph['export']>[0]>()(fromFiles);
takes<Parameters<Flightgraph['schedule']['install']>[1]>()({ ...reading, ...range });

const result = await client.ingest(files, { ...delivery, routesOnly: true });
is<object | undefined>()(result.report);
canBe(result.months[0].state, ['loaded', 'available', 'running', 'failed', 'held', 'missing', 'removed']);
is<Outcome[]>()([
  result,
  await client.ingest('a.csv', { column: { origin: 'From' }, set: ['year=2014'] }),
  await client.upload(files, delivery),
  await client.download('2024-01'),
  await client.download('2024-01', '2024-02', waiting),
  await client.backfill('2024-01', '2024-02', backfill),
  await client.retry(),
  await client.retry('2024-01', waiting),
  await client.remove('2024-01', waiting),
]);
is<object>()(await client.inspect(files, { ...reading, month: '2024-01', match: '*.zip' }));
is<object[]>()(await client.planBackfill('2024-01', '2024-02', backfill));

const status = await client.status();
is<(Status & { partialThrough?: string | null; missingDays?: string | number | null })[]>()(status);
canBe(status[0].state, ['loaded', 'available', 'running', 'failed', 'held']);
const pieces = await client.pieces('2024-01');
is<Row[][]>()([pieces, await client.pieces()]);
canBe(pieces[0].state, ['counted', 'held', 'repeated']);
is<AsyncIterable<string>[]>()([client.rejects(), client.rejects('2024-01')]);

for (const kind of ['airports', 'carriers', 'stations'] as const) {
  const { imported, staleMonths, matches } = await client.reference(files, { kind, column: ['code=id'] });
  is<[object[], string[], object[] | undefined]>()([imported, staleMonths, matches]);
}

declare const analysis: string;
const question = { period: '2024', carrier: 'AA', limit: 1 };
is<Row[]>()(await client.query(analysis));
is<Row[]>()(await client.query('paths', { ...question, from: 'A', to: 'B', maxHops: 2 }));
is<Row[]>()(await client.query('pagerank', { ...fromFiles, file: 'a.csv', by: 'routes' }));
is<AsyncIterable<Row>>()(client.stream('flights', { ...question, ...fromFiles, sort: 'delay' }));
is<Row[]>()(await client.cypher('RETURN 1'));

is<Run[]>()([await client.analyze(), await client.analyze({ period: '2024', retryFor: '1m' })]);
is<string[]>()([
  await client.report(),
  await client.report({ ...fromFiles, period: '2024', retryFor: '1m', out: 'a.html' }),
]);
for (const to of ['gexf', 'graphml', 'geojson', 'parquet'] as const) {
  is<string[]>()(
    await client.export({
      ...fromFiles,
      out: 'a',
      to,
      by: 'routes',
      with: reading.kind,
      period: '2024',
      carrier: 'AA',
    }),
  );
}
is<Run[][]>()([
  await client.archive.list(),
  await client.archive.list({ period: '2024' }),
  await client.archive.get('latest', { out: 'results', period: '2024' }),
  await client.archive.remove('a-run'),
]);

for (const verb of ['install', 'list', 'pause', 'resume', 'remove', 'trigger'] as const) {
  for (const name of [undefined, 'ingest', 'analyze'] as const) is<Row[]>()(await client.schedule[verb](name));
}
await client.schedule.trigger('ingest', { wait: false });
await client.schedule.install(undefined, {
  ...reading,
  ...range,
  match: '*.zip',
  append: true,
  retryFor: '1m',
  ingestCron: '0 6 * * *',
  analyzeCron: '0 7 * * *',
  timeZone: 'UTC',
  periods: ['month', 'twelve-months', 'year'],
});

type Finding = { month: string | null; check: string; problem: string; command: string | null };
is<{ ok: boolean; findings: Finding[]; checked: object }[]>()([
  await client.verify(),
  await client.verify({ period: '2024' }),
]);
is<Row[]>()(await client.datasets.list());
is<object>()(await client.datasets.drop('a-dataset'));

await client.close().catch((error: unknown) => {
  if (error instanceof FlightgraphError) is<Error>()(error);
});
