// The exports of warehouses, whose parts a backfill finds one by one.
import { it } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { flightFile } from '../support/flight-files.ts';
import { graphTotals, newDataset, storesOf, uniqueName } from '../support/live.ts';

/** Deals the rows of some files out in turn. */
function dealt(count, ...files) {
  const [header] = files[0].text.split('\n');
  const rows = files.flatMap(({ text }) => text.trim().split('\n').slice(1));
  return Array.from(
    { length: count },
    (_, at) => `${[header, ...rows.filter((__, row) => row % count === at)].join('\n')}\n`,
  );
}

function newExport(isInRaw = false) {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const folder = isInRaw ? keys.raw(client.dataset) : `${uniqueName('theirs')}/`;
  const source = isInRaw ? undefined : bucket.url(folder);
  return {
    client,
    source,
    put: (nameOf, texts) => Promise.all(texts.map((text, at) => bucket.putText(folder + nameOf(at), text))),
    // The range only says which months to load.
    run: (month = '2020-01', flags = {}) => client.backfill(month, month, { source, ...flags }),
    months: async () => (await client.status()).map(({ month, state, flights }) => `${month} ${state} ${flights}`),
  };
}

it.concurrent(
  'loads the parts of a month as one, then those of its next export, then with one part mended',
  async ({ expect }) => {
    const { client, put, run, months } = newExport();
    const [first, second, third] = [1, 2, 3].map((seed) => flightFile({ seed, count: 600 }));
    await put((at) => `flights_000${at}_part_00.csv`, [...dealt(3, first), '']);
    expect(await run('2024-01')).toMatchObject({ ok: true, months: [{ state: 'loaded', flights: 600 }] });
    expect(client.messages.join()).toContain('the rows show these 4 files to be parts');
    expect(await graphTotals(client)).toEqual(first.totals);

    await put((at) => `flights_000${at}_part_00.csv`, dealt(2, second));
    expect((await run('2024-01')).ok).toBe(true);
    expect(await graphTotals(client)).toEqual(second.totals);

    await put(() => 'flights_0001_part_00.csv', [dealt(2, third)[1]]);
    expect((await run('2024-01')).ok).toBe(true);
    const delays = [dealt(2, second)[0], dealt(2, third)[1]].flatMap((text) => text.trim().split('\n').slice(1));
    const arrivalDelay = delays.reduce((sum, row) => sum + Number(row.split(',')[8]), 0);
    expect(await graphTotals(client)).toEqual({ ...second.totals, arrivalDelay });
    expect([await months(), (await client.verify()).findings]).toEqual([['2024-01 loaded 600'], []]);
  },
);

it.concurrent(
  'tells two exports of two months apart in raw/, and leaves a month of its own alone',
  async ({ expect }) => {
    const { put, run, months } = newExport(true);
    const both = (count) => ['2024-01', '2024-02'].map((month) => flightFile({ month, count }));
    await put((at) => `a/00000${at}_0`, dealt(3, ...both(285)));
    await new Promise((done) => setTimeout(done, 1100));
    await put((at) => `b/20240601_101010_00007_abcde_${at}f3c`, dealt(2, ...both(290)));
    await put(() => 'data_0_1_0.csv', [flightFile({ month: '2024-03' }).text]);
    expect((await run()).ok).toBe(true);
    expect(await months()).toEqual(['2024-01 available 290', '2024-02 available 290', '2024-03 available 280']);
  },
);

it.concurrent(
  'holds files whose rows cannot tell, and loads no part of an export that is refused',
  async ({ expect }) => {
    const { client, put, run, months } = newExport();
    const rows = Array.from({ length: 28 }, (_, at) => `2024-01-${String(at + 1).padStart(2, '0')},ORD,LAX`);
    const bare = (count) => `${['date,origin,dest', ...Array(count).fill(rows).flat()].join('\n')}\n`;
    await put((at) => `flights-00000000000${at}.csv`, [bare(6), bare(5)]);
    expect((await run('2024-01')).months).toMatchObject([
      { state: 'held', error: expect.stringContaining('tell a part from a correction') },
    ]);
    await run('2024-01', { force: true });
    expect(await months()).toEqual([`2024-01 loaded ${11 * 28}`]);

    const [good, bad] = dealt(2, flightFile({ month: '2024-02' }));
    await put((at) => `other-${at}.csv`, [good, bad + 'soon,AA,1,N1,ORD,LAX,900,1,1,100\n'.repeat(9)]);
    expect((await run()).ok).toBe(false);
    expect((await client.status()).filter(({ month }) => month === '2024-02')).toEqual([]);
    await run(undefined, { maxRejects: 50 });
    expect((await months()).at(-1)).toBe('2024-02 available 280');
  },
);

it.concurrent.for([true, false])(
  'honours the markers of Databricks and refuses a Delta table (in raw/: %s)',
  async (isInRaw, { expect }) => {
    const { put, run, months } = newExport(isInRaw);
    const name = (id) => (at) => `job/part-0000${at}-tid-${id}-abc-1-c000.csv`;
    await put(name(1), dealt(2, flightFile()));
    await put(name(2), [flightFile({ series: 1, count: 20 }).text]);
    const added = [0, 1].map((at) => name(1)(at).slice(4));
    await put(
      (at) => `job/${['_started_1', '_committed_1', '_started_2'][at]}`,
      ['', JSON.stringify({ added, removed: [] }), ''],
    );
    await put(
      (at) => ['t/part-00000-a.csv', 't/_SUCCESS', 't/_delta_log/0.json'][at],
      [flightFile({ month: '2024-02' }).text, '', '{}'],
    );
    const { ok, months: rows } = await run();
    expect([ok, rows.at(-1).error]).toEqual([false, expect.stringContaining('/t/: it is a Delta table')]);
    expect((await months()).filter((row) => row.startsWith('2'))).toEqual(['2024-01 available 280']);
  },
);
