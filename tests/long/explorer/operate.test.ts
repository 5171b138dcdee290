// What an operator does in the browser when something has gone wrong.
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { MONTH_CSV } from '../../release/made-up-files.js';
import { launchBrowser, noBrowser } from '../../support/browser.ts';
import { expectSound, expectSoundOnPhoneToo, openPage, startServer, untilText } from '../../support/explorer.ts';
import { flightFile } from '../../support/flight-files.ts';
import { closing, newDataset, PATIENTLY } from '../../support/live.ts';
import { BATCH, newRig } from '../../support/rig.ts';

describe.skipIf(noBrowser)('Operate', () => {
  let rig, browser, server;
  const operate = (client, own = server) => openPage(browser, own, `/datasets/${client.dataset}/operate`);
  const press = (page, name) => page.getByRole('button', { name, disabled: false }).press('Enter');

  beforeAll(async () => {
    rig = await newRig();
    const relayed = { ...rig.env, NEO4J_URI: rig.neo4j.address, AWS_ENDPOINT_URL_S3: rig.s3.address };
    [browser, server] = await Promise.all([launchBrowser().then(closing), startServer([], relayed), rig.startWorker()]);
  });

  it('shows why a month failed, and its progress once it is retried', async () => {
    const client = newDataset(rig.env);
    void rig.neo4j.when(BATCH, 1, rig.neo4j.fail);
    await client.ingest(flightFile().path, { retryFor: '0' });
    rig.neo4j.mend();
    const page = await operate(client);
    await untilText(page, '.standing', /January 2024[^]*Failed[^]*Load flights[^]*Neo4j/);
    expect(await page.getByRole('link', { name: /Temporal UI/ }).getAttribute('href')).toBe(
      `${rig.env.FLIGHTGRAPH_TEMPORAL_UI}/namespaces/default/workflows/ingest-${client.dataset}-2024-01`,
    );
    await expectSoundOnPhoneToo(page);
    const seen = rig.neo4j.when(BATCH, 1, () => untilText(page, '.stages', /2024-01\s+Load flights/));
    await press(page, 'Retry');
    await seen;
    await untilText(page, '.grid button', 'January 2024: Loaded');
    await page.close();
  });

  it('backfills from a preview, and settles held months by keyboard', async () => {
    const client = newDataset(rig.env);
    const months = ['2024-01', '2024-03'];
    await client.upload(months.map((month) => flightFile({ month }).path));
    const page = await operate(client);
    await press(page, 'Preview');
    await untilText(page, '.plan', /January 2024\s+load[^]*February 2024\s+skip\s+no file[^]*March 2024\s+load/);
    await press(page, 'Start the backfill: 2 steps');
    await untilText(page, 'main > .lead', '2 months loaded.');
    await untilText(page, '.outcome', /January 2024: loaded, 280 flights[^]*2024-02: no file/);

    for (const month of months) await client.ingest(flightFile({ month, count: 30, seed: 2 }).path);
    await untilText(page, '.standing', /March 2024[^]*Held[^]*lacks 250/);
    await page.locator('.grid [aria-pressed=true]').press('ArrowLeft');
    await untilText(page, '.standing h2', 'January 2024');
    await press(page, 'Accept it and load');
    await page.locator('[data-month="2024-03"]').click();
    await untilText(page, '.standing h2', 'March 2024');
    await press(page, 'Withdraw the delivery');
    await untilText(page, 'main > .lead', '2 months loaded.');
    expect((await client.status()).map(({ flights }) => flights)).toEqual([30, 280]);
    await page.close();
  });

  it('shows a job with its stages, and cancels it', async () => {
    const client = newDataset(rig.env);
    await client.upload(['2024-01', '2024-02'].map((month) => flightFile({ month }).path));
    let release;
    void rig.neo4j.when(BATCH, 2, () => new Promise((done) => (release = done)));
    const { job } = await client.backfill('2024-01', '2024-02', { concurrency: 1, wait: false });
    const page = await operate(client);
    await press(page, /^Backfill 2024-01..2024-02 Running/);
    await vi.waitUntil(() => release, PATIENTLY);
    await page.locator('.lane i.running[title^="Load flights"]').waitFor();
    await press(page, 'Cancel');
    await untilText(page, '.jobs', /Cancelled[^]*by the client[^]*January 2024: loaded, 280 flights/).finally(release);
    expect(
      await page
        .locator('.account')
        .getByRole('link', { name: /Temporal UI/ })
        .getAttribute('href'),
    ).toContain(job);
    await expectSoundOnPhoneToo(page);
    await page.close();
  });

  it('foresees what a dropped file will do, and says of it only what still holds', async () => {
    const client = newDataset(rig.env);
    await client.ingest(flightFile().path, { routesOnly: true });
    const page = await operate(client);
    const drop = (name, text) =>
      page.evaluate(
        ([name, text]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], name));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        },
        [name, text],
      );
    await page.locator('.zone').waitFor();
    await drop('trips.csv', MONTH_CSV.trips({ month: '2024-02', count: 60, seed: 1 }));
    await untilText(page, '.reading .caution', `it holds trips, and the dataset "${client.dataset}" holds flights`);
    expect(await page.getByRole('button', { name: /^Load into/ }).getAttribute('aria-disabled')).toBe('true');

    await drop('short.csv', flightFile({ count: 56 }).text);
    await untilText(page, '.reading[aria-busy=false] .caution', /2024-01 would be held[^]*lacks 224/);
    let release;
    const released = new Promise((done) => (release = done));
    await page.route('**/ingest', (route) => released.then(() => route.continue()));
    await press(page, /^Load into/);
    await page.getByRole('button', { name: 'Loading…' }).waitFor();
    await drop('next.csv', 'a,b');
    await untilText(page, '.problem', 'next.csv was not taken');
    release();
    await untilText(page, '.part .outcome', 'January 2024: held');
    await press(page, 'Accept it and load');
    await untilText(page, '.part .outcome', /^January 2024: loaded, 56 flights/);

    await drop('places.csv', 'x,y\nBTV,Green Mountain Field\nSFO,Bay Field\n');
    await press(page, 'Read it as a list of places or carriers');
    expect(await page.locator('.problem, .part .outcome p').count()).toBe(0);
    await page.getByLabel('The rows are').selectOption('airports');
    for (const [column, field] of [
      ['x', 'code'],
      ['y', 'name'],
    ])
      await page.getByLabel(`Read ${column} as`).selectOption(field);
    await untilText(page, '.reading[aria-busy=false]', /A list of airports, with 2 entries[^]*name/);
    await press(page, /^Import into/);
    await untilText(page, '.part .outcome', 'imported 2 rows of airports');
    expect(await client.query('airports')).toContainEqual(expect.objectContaining({ code: 'SFO', name: 'Bay Field' }));

    await page.goto(`${server.origin}/datasets/unused/operate`);
    const later = newDataset(rig.env);
    await page.getByLabel('Dataset', { exact: true }).getByText(client.dataset).waitFor({ state: 'attached' });
    await later.upload(flightFile().path);
    await page.getByLabel('Dataset', { exact: true }).selectOption(client.dataset);
    await page.getByLabel('Dataset', { exact: true }).getByText(later.dataset).waitFor({ state: 'attached' });
    await page.close();
  });

  it('installs, pauses and triggers the schedules', async () => {
    const client = newDataset(rig.env);
    closing({ close: () => client.schedule.remove() });
    const page = await operate(client);
    await press(page, 'Install the monthly ones');
    await press(page, 'Pause: analyze');
    await untilText(page, '.entries', /Analyze\s+Paused/);
    await press(page, 'Run now: ingest');
    await vi.waitFor(
      async () =>
        expect(await client.schedule.list()).toMatchObject([
          { paused: false, lastRun: expect.any(String) },
          { paused: true, lastRun: null },
        ]),
      PATIENTLY,
    );
    await untilText(page, '.entries', /newest first: done[^]*schedule install ingest --ingest-cron/);
    await expectSoundOnPhoneToo(page);
    await page.close();
  });

  it.each([
    ['neo4j', 'Neo4j'],
    ['s3', 'S3'],
  ])('names %s while it is down, and goes on when it is back', async (relay, name) => {
    const client = newDataset(rig.env);
    await client.ingest(flightFile().path);
    rig[relay].fail();
    const page = await openPage(browser, server, `/datasets/${client.dataset}/explore`);
    await untilText(page, 'h1', `${name} is down`);
    await expectSound(page);
    expect(await server.ask(`/api/datasets/${client.dataset}/query/summary`)).toMatchObject({
      status: 503,
      json: { error: expect.stringMatching(new RegExp(name, 'i')) },
    });
    rig[relay].mend();
    await untilText(page, 'h1', 'The flight network in January 2024');
    await page.close();
  });

  it('names Temporal when it does not answer', async () => {
    const cutOff = await startServer([], { ...rig.env, TEMPORAL_ADDRESS: '127.0.0.1:1' });
    const page = await operate(newDataset(rig.env), cutOff);
    await untilText(page, '.services', 'Temporal is down');
    expect((await cutOff.ask('/api/datasets/none/status')).status).toBe(503);
    await page.close();
  });

  it('changes nothing when it is read-only', async () => {
    const [client, shared] = [newDataset(rig.env), await startServer(['--read-only'], rig.env)];
    await client.upload(flightFile().path);
    const page = await operate(client, shared);
    await untilText(page, '.standing, .part', /Ready to load[^]*no schedules/);
    expect(await page.locator('main :is(.primary, .secondary, input)').count()).toBe(0);
    const body = { from: '2024-01', to: '2024-01' };
    expect((await shared.ask(`/page/datasets/${client.dataset}/backfill`, { method: 'POST', body })).status).toBe(403);
    await page.close();
  });
});
