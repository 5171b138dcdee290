// What a release stored opens whole in this code.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { newFolder } from '../support/live.ts';
import { mendAndVerify } from '../support/mend.ts';
import { dayOf, MONTH_CSV, writeInto } from './made-up-files.js';
import { PINNED, usePinned } from './store/pinned.ts';

/** Each pinned file of flights has one delay that cannot be read, which is over 1% of so few. */
const LENIENT = { routesOnly: true, maxRejects: 20 };

describe.each(PINNED)('$kind, stored by $version', (record) => {
  const { dataset, kind, months } = record;
  const { client, bucket, neo4j, objects, graph, restore, recorded, sizeOf, rawFile, expectAnswers } =
    usePinned(record);
  const [first] = Object.values(months).sort();
  const fileOf = (text) => writeInto(newFolder(), 'new.csv', text);
  const newText = (month, count) => MONTH_CSV[kind]({ month, count, seed: 99 });
  const newFile = (month, count) => fileOf(newText(month, count));
  const [loaded, removed] = [{ state: 'loaded' }, { state: 'removed' }];

  /** The month's single edges in Neo4j, published or not, and the rows that the analyses see. */
  async function countsOf(month) {
    const [{ edges }] = await client.cypher(
      `MATCH (l:Load {dataset: $dataset, month: $month}) MATCH ({dataset: $dataset})-[e:FLIGHT|TRIP]->()
       WHERE e.load = l.id RETURN count(e) AS edges`,
      { month },
    );
    const rows = await client.query(kind, { period: month });
    return { edges, rows: rows.length, rowsWithEnds: rows.filter((row) => row.origin && row.destination).length };
  }

  async function expectWhole(month, count) {
    const { edges, rows, rowsWithEnds } = await countsOf(month);
    expect({ edges, rows }).toEqual({ edges: rowsWithEnds, rows: count });
  }

  describe('while it is only read', () => {
    let restored;
    beforeAll(async () => {
      await restore();
      restored = await neo4j.dump(dataset);
    });

    it('is restored with every type as it was', () => {
      expect(restored).toEqual({ nodes: graph.nodes, relationships: graph.relationships });
    });

    it('gives the rows that the release gave', () => expectAnswers());

    it('hands out every archived run, byte for byte', async () => {
      const out = newFolder();
      expect(await client.archive.get('all', { out })).toMatchObject(recorded('archive.list'));
      const prefix = `${dataset}/archive/`;
      const files = objects.filter(({ key }) => key.startsWith(prefix) && key !== `${prefix}index.html`);
      const hash = (bytes) => createHash('sha256').update(bytes).digest('hex');
      expect(files.map(({ key }) => [key, hash(readFileSync(join(out, key.slice(prefix.length))))])).toEqual(
        files.map(({ key, body, encoding }) => [key, hash(Buffer.from(body, encoding))]),
      );
    });

    it('has nothing wrong with it but the month and the two files that had failed', async () => {
      const { findings, checked } = await client.verify();
      expect(findings.map(({ month, check, command }) => [month, check, command.split(' ')[1]])).toEqual([
        [months.failed, 'ledger', 'retry'],
        [null, 'ledger', 'remove'],
        [null, 'ledger', 'remove'],
      ]);
      expect(checked).toMatchObject({ available: [months.uploaded], runs: (await client.archive.list()).length });
    });
  });

  it('knows the rows of a month and of a piece when they come again in other bytes', async () => {
    await restore();
    const again = (name) => fileOf(`${rawFile(name)}\n`.replaceAll('\n', '\r\n'));
    const unchanged = (month) => ({
      ok: true,
      months: [{ month, ...loaded, flights: sizeOf(month), note: 'unchanged' }],
    });
    const whole = `${kind}-${months.routesOnly}`;
    expect(await client.ingest(again(whole), LENIENT)).toMatchObject(unchanged(months.routesOnly));

    // 0.1.0 stored no pieces, but a whole month is its own one piece.
    await restore();
    const [month, piece] = months.pieces ? [months.pieces, 'day-1.csv'] : [months.routesOnly, whole];
    expect(await client.ingest(again(piece), { ...LENIENT, append: true })).toMatchObject(unchanged(month));
  });

  it('goes on as a dataset of this release does', async () => {
    await restore();

    // It leaves a backfill nothing to do, even as a restored copy.
    await bucket.copyRaw(dataset);
    // Migrations rewrite records in state/ and the sums of routes, and fill published/, add CONNECTS and latest.json, but decide nothing anew.
    const stored = async () => {
      const ledger = (await bucket.dump(`${dataset}/state`)).find(({ key }) => key.endsWith('/ledger.json'));
      const { months: decided, deliveries } = JSON.parse(ledger.body);
      const files = (await bucket.list(dataset)).filter(
        ({ key }) => !/\/(state|published)\/|\/(latest\.json|index\.html)$/.test(key),
      );
      const { nodes, relationships } = await neo4j.dump(dataset);
      return {
        decided,
        deliveries,
        files,
        graph: [nodes.length, relationships.filter(({ type }) => type !== 'CONNECTS').length],
      };
    };
    const before = await stored();
    const { ok, months: rows } = await client.backfill(first, months.failed);
    const notes = rows.filter(({ month }) => month !== months.strays).map(({ note }) => note);
    expect([ok, ...new Set(notes)]).toEqual([true, 'skipped']);
    expect(await stored()).toEqual(before);

    // It writes the report of an archived period.
    const path = await client.report({ period: months.routesOnly, out: join(newFolder(), 'report.html') });
    expect(readFileSync(path, 'utf8')).toMatch(/^<!doctype html>.*<\/html>\s*$/is);

    // It takes a new piece.
    const grown = months.pieces ?? months.foreign;
    const piece = dayOf(newText(grown, 28), `${grown}-01`).replaceAll(`${grown}-01`, `${grown}-20`);
    expect(await client.ingest(fileOf(piece), { append: true })).toMatchObject({ ok: true, months: [loaded] });
    await expectWhole(grown, sizeOf(grown) + piece.trim().split('\n').length - 1);

    // It finishes the load that had failed, and doubles nothing.
    expect(await client.retry(months.failed)).toMatchObject({ ok: true, months: [loaded] });
    await expectWhole(months.failed, sizeOf(months.failed));

    // It takes another version of an old month.
    expect(await client.ingest(newFile(months.corrected, 90), { force: true })).toMatchObject({
      ok: true,
      months: [loaded],
    });
    await expectWhole(months.corrected, 90);

    // It removes an old month.
    expect(await client.remove(months.foreign)).toMatchObject({ ok: true, months: [removed] });
    await expect(client.query('summary', { period: months.foreign })).rejects.toThrow(months.foreign);

    // It is left with no edge of a replaced or removed load, and with its other months as they were.
    const orphans = `MATCH (d:Dataset {name: $dataset}) MATCH ({dataset: $dataset})-[e:!CONNECTS]->()
        WHERE NOT e.load IN d.loads RETURN count(e) AS edges`;
    expect(await client.cypher(orphans, {}, { partial: true })).toEqual([{ edges: 0 }]);
    await expectAnswers(({ args: [name, options] }) => name !== 'changes' && options?.period === months.held);

    // It passes verify once the two files are withdrawn.
    await mendAndVerify(client, (await client.verify()).findings);
  });

  it('is rebuilt from its bucket alone, with the same rows and with the month that was only uploaded', async () => {
    await Promise.all([bucket.restore(dataset, objects), neo4j.forget(dataset)]);
    const lost = (await client.verify()).findings.filter(({ check }) => check === 'graph');
    const published = recorded('status').filter(({ month, state }) => state === 'loaded' || month === months.held);
    expect(lost.map(({ month }) => month)).toEqual(published.map(({ month }) => month));
    expect(await client.backfill(first, months.failed)).toMatchObject({ ok: true });
    // A later version archives the months anew.
    await expectAnswers(({ method }) => method !== 'archive.list');

    expect(await client.backfill(months.uploaded, months.uploaded)).toMatchObject({ ok: true, months: [loaded] });
    await expectWhole(months.uploaded, sizeOf(months.uploaded));
  });
});
