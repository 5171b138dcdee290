// A program written against 0.1.0, with every export, method, option and result field. It is type-checked, never run.
// Options are literals, in which an unknown name is an error. Results go into this program's own types.
import { type ClientOptions, Flightgraph, FlightgraphError, type Result } from 'flightgraph';

type Row = Record<string, string | number | boolean | null>;
type Counts = { read: number; accepted: number; rejected: number; otherMonths: number; repeated: number };
type Report = Counts & {
  tables: (Counts & { file: string; layout: string; guesses: string[] })[];
  warnings: string[];
  refusal: string | null;
};
type Status = {
  month: string | null;
  state: string;
  stage: string | null;
  flights: number | null;
  rejected: number | null;
  workflowId: string | null;
  error: string | null;
};
type Outcome = { ok: boolean; months: (Status & { note: string | null })[]; report: Report | undefined };
type Inspection = {
  months: {
    month: string;
    flights: number;
    rejected: number;
    note: string | null;
    quality: { column: string; inFile: boolean; missing: number; bad: number }[];
  }[];
  report: Report;
  rejects: Record<string, string>[];
};
type Step = { month: string | null; action: string; reason: string; flights: number | null };
type Imported = { imported: { file: string; kind: string; rows: number }[]; staleMonths: string[] };
type Run = { run: string; period: string; createdAt: string };
type Schedule = {
  schedule: string;
  id: string;
  cron: string | null;
  timeZone: string;
  paused: boolean;
  nextRun: string | null;
  lastRun: string | null;
};
type Triggered = { schedule: string; state: string; workflowId: string; error: string | null };

/** Takes a value only if it has this type. A declaration file that no longer resolves gives `any`, which is refused. */
declare function is<Wanted>(): <Given extends Wanted>(value: 0 extends 1 & Given ? never : Given) => void;

/** Takes the values that a field must still be able to have. More may be added. */
declare function canBe<Field>(field: Field, values: NoInfer<Field>[]): void;

const options: ClientOptions = {
  dataset: 'demo',
  env: { FLIGHTGRAPH_HOME: 'home', NEO4J_URI: undefined },
  onMessage: (line) => is<string>()(line),
  onProgress([{ subject, stage, done, total, error }]) {
    is<[string, string, number, number, string | undefined]>()([subject, stage, done, total, error]);
  },
};
const client = new Flightgraph(options);
is<Flightgraph[]>()([new Flightgraph(), new Flightgraph({}), new Flightgraph({ env: process.env })]);

const files: readonly string[] = ['a.csv', 'b.zip'];

const result = await client.ingest(files, {
  month: '2024-01',
  dateOrder: 'day-first',
  maxRejects: 1,
  maxUnpackedMb: 1,
  maxLineKb: 1,
  maxColumns: 1,
  maxZipMembers: 1,
  force: true,
  routesOnly: true,
  retryFor: '1m',
  wait: false,
});
is<Result>()(result);
is<Outcome>()({ ok: result.ok, months: result.months, report: result.report });
canBe(result.months[0].state, ['loaded', 'running', 'failed', 'held', 'available', 'missing', 'removed']);
is<Result[]>()([
  await client.ingest('a.csv'),
  await client.upload('a.csv'),
  await client.upload(files, {
    month: '2024-01',
    dateOrder: 'month-first',
    maxRejects: 1,
    maxUnpackedMb: 1,
    maxLineKb: 1,
    maxColumns: 1,
    maxZipMembers: 1,
    force: true,
    retryFor: '1m',
    wait: false,
  }),
  await client.download('2024-01'),
  await client.download('2024-01', '2024-02', { retryFor: '1m', wait: false }),
  await client.retry(),
  await client.retry('2024-01', { retryFor: '1m', wait: false }),
  await client.remove('2024-01'),
  await client.remove('2024-01', { retryFor: '1m', wait: false }),
  await client.backfill('2024', '2025'),
]);

is<Inspection>()(await client.inspect('a.csv'));
for (const dateOrder of ['day-first', 'month-first'] as const) {
  await client.inspect(files, {
    month: '2024-01',
    dateOrder,
    maxRejects: 1,
    maxUnpackedMb: 1,
    maxLineKb: 1,
    maxColumns: 1,
    maxZipMembers: 1,
  });
}

for (const only of ['missing', 'failed', 'all'] as const) {
  await client.backfill('2024', '2025', {
    only,
    download: true,
    force: true,
    routesOnly: true,
    concurrency: 1,
    retryFor: '1m',
    wait: false,
  });
  await client.planBackfill('2024', '2025', {
    only,
    download: true,
    force: true,
    routesOnly: true,
    concurrency: 1,
    retryFor: '1m',
    wait: false,
  });
}
const plan = await client.planBackfill('2024', '2025');
is<Step[]>()(plan);
canBe(plan[0].action, ['load', 'skip', 'download', 'read']);

const status = await client.status();
is<Status[]>()(status);
is<Row[]>()(status);
canBe(status[0].state, ['loaded', 'running', 'failed', 'held', 'available']);

is<Imported>()(await client.reference('a.csv'));
is<Imported>()(await client.reference(files));
is<AsyncIterable<string>>()(client.rejects());
is<AsyncIterable<string>>()(client.rejects('2024-01'));

declare const analysis: string;
is<Row[]>()(await client.query(analysis));
is<Row[]>()(await client.query('paths', { period: '2024', carrier: 'AA', limit: 1, from: 'A', to: 'B', maxHops: 2 }));
is<Row[]>()(await client.query('triangles', { list: true, period: undefined }));
is<AsyncIterable<Row>>()(client.stream(analysis));
is<AsyncIterable<Row>>()(client.stream('flights', { period: '2024', carrier: 'AA', limit: 1, sort: 'delay' }));
is<Row[]>()(await client.cypher('RETURN 1'));
is<Row[]>()(await client.cypher('RETURN $list', { list: [1, { a: null }] }));

is<Run>()(await client.analyze());
is<Run>()(await client.analyze({ period: '2024', retryFor: '1m' }));
is<string>()(await client.report());
is<string>()(await client.report({ period: '2024', retryFor: '1m', out: 'a.html' }));
is<Run[]>()(await client.archive.list());
is<Run[]>()(await client.archive.list({ period: '2024' }));
is<Run[]>()(await client.archive.get('latest', { out: 'results' }));
is<Run[]>()(await client.archive.get('all', { out: 'site', period: '2024' }));

for (const verb of ['install', 'list', 'pause', 'resume', 'remove'] as const) {
  const schedules = await client.schedule[verb]();
  is<Schedule[]>()(schedules);
  canBe(schedules[0].schedule, ['ingest', 'analyze']);
  for (const name of ['ingest', 'analyze'] as const) await client.schedule[verb](name);
}
await client.schedule.install(undefined, {
  ingestCron: '0 6 * * *',
  analyzeCron: '0 7 * * *',
  timeZone: 'UTC',
  periods: ['month', 'twelve-months', 'year'],
  download: true,
  routesOnly: true,
  retryFor: '1m',
});
const triggered = await client.schedule.trigger();
is<Triggered[]>()(triggered);
canBe(triggered[0].state, ['done', 'running', 'failed']);
for (const name of ['ingest', 'analyze'] as const) await client.schedule.trigger(name, { wait: false });

await client.close().catch((error: unknown) => {
  if (error instanceof FlightgraphError) is<Error>()(error);
});
is<Error>()(new FlightgraphError('A message.', { cause: 1 }));
