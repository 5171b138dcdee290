// A program with all that 0.2.0 added to the client. It is type-checked, never run. That of 0.1.0 has the rest.
import { Flightgraph, type Result } from 'flightgraph';

type Row = Record<string, string | number | boolean | null>;
type Run = { run: string; period: string; createdAt: string };
type Piece = {
  month: string;
  file: string;
  state: string;
  days: string | null;
  flights: number;
  rejected: number;
  workflowId: string;
};
type Dataset = {
  dataset: string;
  kind: string | null;
  months: number;
  first: string | null;
  last: string | null;
  flights: number;
};
type Finding = { month: string | null; check: string; problem: string; command: string | null };

/** Takes a value only if it has this type. A declaration file that no longer resolves gives `any`, which is refused. */
declare function is<Wanted>(): <Given extends Wanted>(value: 0 extends 1 & Given ? never : Given) => void;

/** Takes the values that a field must still be able to have. More may be added. */
declare function canBe<Field>(field: Field, values: NoInfer<Field>[]): void;

const client = new Flightgraph();
const column = ['origin=From'];
const set = { year: 2014 };
const [dateFormat, match, source] = ['DD/MM/YYYY', '*.zip', 's3://bucket/folder/'];

for (const kind of ['flights', 'trips'] as const) {
  is<Result[]>()([
    await client.ingest('a.csv', { column, set, kind, dateFormat, match, append: true }),
    await client.upload('a.csv', {
      column: { origin: 'From' },
      set: ['year=2014'],
      kind,
      dateFormat,
      match,
      append: true,
    }),
    await client.backfill('2024', '2025', {
      column,
      set,
      kind,
      dateFormat,
      match,
      source,
      append: true,
      maxRejects: 1,
    }),
  ]);
  await client.inspect('a.csv', { column, set, kind, dateFormat, match });
  await client.planBackfill('2024', '2025', { column, set, kind, dateFormat, match, source, append: true });
  await client.schedule.install('ingest', {
    column,
    set,
    kind,
    dateFormat,
    match,
    source,
    append: true,
    maxRejects: 1,
  });
  is<string[]>()(await client.export({ out: 'folder', to: 'parquet', with: kind }));
}

const pieces = await client.pieces();
is<Piece[][]>()([pieces, await client.pieces('2024-01')]);
canBe(pieces[0].state, ['counted', 'repeated', 'held']);
const [{ partialThrough, missingDays }] = await client.status();
is<(string | number | null | undefined)[]>()([partialThrough, missingDays]);

for (const kind of ['airports', 'carriers', 'stations'] as const) {
  is<object[] | undefined>()((await client.reference('a.csv', { kind, column: ['code=id'] })).matches);
}

const file: readonly string[] = ['a.csv', 'b.zip'];
const [reference, referenceColumn] = ['list.csv', ['code=id']];
is<Row[]>()(await client.query('pagerank', { file: 'a.csv', month: '2024-01', column, set, force: true }));
is<AsyncIterable<Row>>()(client.stream('flights', { file, reference, referenceColumn }));
is<string>()(await client.report({ file, reference, referenceColumn, column, force: true, out: 'a.html' }));
for (const to of ['gexf', 'graphml', 'geojson', 'parquet'] as const) {
  await client.export({ out: 'a', to, by: 'routes', period: '2024', carrier: 'AA', file, reference });
}

is<{ ok: boolean; findings: Finding[]; checked: { months: string[] } }[]>()([
  await client.verify(),
  await client.verify({ period: '2024' }),
]);
is<Run[]>()(await client.archive.remove('a-run'));
is<Dataset[]>()(await client.datasets.list());
is<object>()(await client.datasets.drop('a-dataset'));
