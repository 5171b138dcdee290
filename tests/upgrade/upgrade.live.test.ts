import { parse } from 'csv-parse/sync';
import { beforeEach, describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../model/upgrade.ts';
import { PINNED, usePinned } from '../release/store/pinned.ts';
import { cli } from '../support/live.ts';

describe.each(PINNED)('$kind, stored by $version', (record) => {
  const { dataset, kind, months, version } = record;
  const { client, bucket, neo4j, restore, recorded, rawFile, sizeOf, expectAnswers } = usePinned(record);
  const isKept = ({ key }) => !/\/(probe\.txt|index\.html|latest\.json)$/.test(key);
  const stored = async () => [(await bucket.list(dataset)).filter(isKept), await neo4j.dump(dataset)];
  const documents = async (folder) =>
    (await bucket.dump(dataset)).filter(({ key }) => key.includes(folder)).map(({ body }) => JSON.parse(body));
  const findings = async () => (await client.verify()).findings.map(({ month, check }) => [month, check]);
  beforeEach(restore);

  it('is migrated by the first workflow, which reads no file and loads no month for that', async () => {
    const unmigrated = async () => {
      const [objects, { relationships }] = await stored();
      return [
        objects.filter(({ key }) => !/\.json$|\/published\/|\/index\.html$/.test(key)),
        relationships.filter(({ type }) => type !== 'ROUTE' && type !== 'CONNECTS'),
      ];
    };
    const before = await unmigrated();
    expect(await client.backfill(months.foreign, months.foreign)).toMatchObject({ months: [{ note: 'skipped' }] });
    expect(await unmigrated()).toEqual(before);
    expect(await client.planUpgrade()).toMatchObject({ migrations: [] });

    const loaded = await client.cypher(
      "MATCH (l:Load {dataset: $dataset, state: 'published'}) RETURN l.month AS month",
    );
    expect(
      (await bucket.list(dataset)).flatMap(({ key }) => /published\/(.*)\.parquet/.exec(key)?.[1] ?? []).sort(),
    ).toEqual(loaded.map(({ month }) => month).sort());

    const pairs = `MATCH (a {dataset: $dataset})-[c:CONNECTS]->(b) WHERE (a.location IS NULL) = (a.latitude IS NULL)
      RETURN a.code AS origin, b.code AS destination, c.flights AS flights ORDER BY origin, destination`;
    expect(await client.cypher(pairs)).toEqual(
      await client.sql('SELECT origin, destination, flights FROM routes ORDER BY ALL'),
    );
    const newest = loaded
      .map(({ month }) => month)
      .sort()
      .at(-1);
    expect(await documents('/archive/latest.json')).toMatchObject([{ period: newest }]);

    const found = (await documents('/state/deliveries/')).flatMap(({ parts }) => parts);
    expect(found.find(({ key }) => key.endsWith('may.zip')).sha256).toMatch(/^[\da-f]{64}$/);

    // A migration that was stopped runs again from its start, and must then find nothing left to do.
    const [migrated, [ledger]] = [await stored(), await documents('/state/ledger.json')];
    await bucket.put(`${dataset}/state/ledger.json`, JSON.stringify({ ...ledger, migrations: [] }));
    await client.backfill(months.foreign, months.foreign);
    expect(await stored()).toEqual(migrated);
  });

  if (kind === 'flights') {
    it("gives BTS's on-time share at the first question, in Cypher too", async () => {
      const { routesOnly: month } = months;
      const flights = parse(rawFile(`flights-${month}`), { columns: true });
      const onTime = flights.filter(({ ARR_DELAY }) => ARR_DELAY !== '' && ARR_DELAY < 15).length;
      const sums = `MATCH (:Airport {dataset: $dataset})-[r:ROUTE {month: $month}]->()
        RETURN sum(r.onTime) AS onTime, sum(r.operations) AS operations`;
      expect(await client.cypher(sums, { month })).toEqual([{ onTime, operations: flights.length }]);
      expect(await client.query('summary', { period: month })).toMatchObject([
        { onTimeShare: onTime / flights.length },
      ]);
      expect((await findings()).filter(([, check]) => check !== 'ledger')).toEqual([]);
    });
  }

  if (version === '0.1.0' && kind === 'flights') {
    it('keeps a month whose file is now refused, and names the cause', async () => {
      const { ok, months: rows } = await client.upgrade();
      expect([ok, rows.find(({ state }) => state === 'failed').error]).toEqual([
        false,
        expect.stringContaining('"soon"'),
      ]);
      await expectAnswers(({ method }) => method === 'query');
    });
  }

  if (version === '0.1.0' && kind === 'trips') {
    it('says what reading its months again costs, does so when told, and answers as before', async () => {
      const [before, faults, plan] = [await stored(), await findings(), await client.planUpgrade()];
      const loaded = recorded('status').filter(({ state }) => state === 'loaded');
      expect(plan).toMatchObject({ migrations: MIGRATIONS, overwritten: [] });
      expect(plan.months).toEqual(expect.arrayContaining(loaded.map(({ month }) => month)));
      expect(plan.months).not.toContain(months.removed);

      const dryRun = await cli(['upgrade', '--dataset', dataset, '--dry-run']);
      expect(dryRun).toMatchObject({
        status: 0,
        stderr: expect.stringContaining(`${plan.files} files in raw/ (1 MB)`),
      });
      expect(await stored()).toEqual(before);

      const done = await cli(['upgrade', '--dataset', dataset]);
      expect(done).toMatchObject({ status: 0, stderr: expect.stringContaining('The upgrade is done.') });
      expect(await client.planUpgrade()).toMatchObject({ migrations: [], months: [], files: 0 });
      await expectAnswers(({ method }) => method !== 'archive.list');
      expect(await findings()).toEqual(faults);
    });
  }

  if (version === '0.2.0' && kind === 'trips') {
    it('can read again the files whose encoding was guessed', async () => {
      const rowsOf = (month) => client.query(kind, { period: month });
      const guessed = [months.windows1252, months.utf16];
      const before = await Promise.all(guessed.map(rowsOf));
      expect(await client.backfill(...guessed, { only: 'all' })).toMatchObject({
        ok: true,
        months: guessed.map((month) => ({ month, state: 'loaded', flights: sizeOf(month) })),
      });
      expect(await Promise.all(guessed.map(rowsOf))).toEqual(before);
    });
  }
});
