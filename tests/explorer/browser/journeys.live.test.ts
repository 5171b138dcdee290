// Explore, Ask, SQL and Operate in Chromium, on the real services.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser, noBrowser } from '../../support/browser.ts';
import { expectSoundOnPhoneToo, openPage, startServer, untilText } from '../../support/explorer.ts';
import { flightFile, textFile } from '../../support/flight-files.ts';
import { closing, newDataset } from '../../support/live.ts';

const HOSTILE = '<img src=x onerror=alert(1)>';
/** Only Boston flies to Bangor. */
const spur = (month) => [`${month}-03,AA,1,N1,BOS,BGR,900,3,0,200`, `${month}-03,AA,2,N1,BGR,BOS,1200,3,0,200`];

describe.skipIf(noBrowser)('the explorer', () => {
  const client = newDataset();
  const home = `/datasets/${client.dataset}`;
  let browser, server;

  beforeAll(async () => {
    const files = [
      ['2024-01', 280],
      ['2024-02', 420],
    ].map(([month, count]) => flightFile({ month, count, extraLines: spur(month) }).path);
    const loading = client
      .ingest(files, { routesOnly: true })
      .then(() =>
        client.reference(textFile('airports.csv', `code,name,latitude,longitude\nBTV,${HOSTILE},44.47,-73.15\n`)),
      );
    [browser, server] = await Promise.all([launchBrowser().then(closing), startServer(), loading]);
  });

  it('explores by keyboard, with the state in the address', async () => {
    const page = await openPage(browser, server, `${home}/explore`);
    await untilText(page, 'h1, .totals', /January to February 2024\s+flights\s+704/);
    expect(page.url()).toBe(`${server.origin}${home}/explore`);
    await expectSoundOnPhoneToo(page);

    await page.getByLabel('A month earlier').press('Enter');
    await untilText(page, 'h1, .totals', /in February 2024\s+flights\s+422/);
    await page.getByRole('combobox', { name: 'Carrier' }).selectOption('DL');
    const [{ flights }] = await client.query('summary', { period: '2024-02', carrier: 'DL' });
    await untilText(page, '.totals', new RegExp(`flights\\s+${flights}\\b`));
    await page.goBack();
    await page.reload();
    await untilText(page, '.totals', /flights\s+422/);

    await page.getByLabel('Find an airport').fill('btv');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Open the airport’s page' }).press('Enter');
    await untilText(page, 'h1, .front .lead', `(BTV) in February 2024\n${HOSTILE} was No.`);
    await page.locator('#trace svg').waitFor();
    await page.locator('.chapters').scrollIntoViewIfNeeded();
    await untilText(page, '.chapters h3', /Day by day[^]*Who flew[^]*Its rank/);

    await page.locator('.listing td a').first().press('Enter');
    const [route] = await client.query('routes', { period: '2024-02', where: "origin = 'BTV'" });
    await untilText(
      page,
      'h1, .totals',
      new RegExp(`\\(BTV\\) to .*\\(${route.destination}\\)\\s+flights\\s+${route.flights}\\b`),
    );

    await page.getByRole('link', { name: 'The whole network' }).press('Enter');
    await page.getByRole('link', { name: 'Compare two periods' }).press('Enter');
    await untilText(
      page,
      'h1, .front .lead',
      'February 2024 against January 2024\nFebruary 2024 had 49.6% more flights than January 2024.',
    );
    expect([page.troubles, await page.locator('img').count()]).toEqual([[], 0]);
    await page.close();
  });

  it('asks by keyboard, marks a mistake, saves the answer and closes an airport', async () => {
    const page = await openPage(browser, server, `${home}/ask`);
    await page.getByRole('link', { name: /^paths/ }).press('Enter');
    await page.getByRole('combobox', { name: 'From' }).pressSequentially('san fr');
    await page.getByRole('option', { name: /^SFO/ }).waitFor();
    await page.keyboard.press('Tab');
    await page.keyboard.type('bangor');
    await page.keyboard.press('Enter');
    await untilText(
      page,
      '.command code',
      `npx flightgraph query paths --from SFO --to BGR --period 2024-01..2024-02 --dataset ${client.dataset} --format csv`,
    );
    await untilText(page, '.answer td', 'SFO>BOS>BGR');
    await page.locator('#trace svg').waitFor();
    expect(await page.locator('#trace .arcs path').count()).toBe(2);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Save as JSON').press('Enter'),
    ]);
    expect(JSON.parse(readFileSync(await download.path(), 'utf8'))).toEqual(
      await client.query('paths', { from: 'SFO', to: 'BGR' }),
    );

    await page.getByLabel('Where').fill('flights > 1 and distanse < 900');
    await untilText(page, '.mistake mark, .mistake small', /^distanse\n.*Did you mean distance/);
    await expectSoundOnPhoneToo(page);

    await page.getByRole('combobox', { name: 'Analysis' }).selectOption('closure');
    await untilText(page, '#trace h3', 'Close any airport');
    await page.locator('#trace [data-code=BOS]').click();
    await untilText(page, '#trace h3, .command code', /--airport BOS [^]*1 airport is cut off/);
    expect(await page.locator('#trace [fill="var(--warm)"]').getAttribute('data-code')).toBe('BGR');
    expect(page.troubles).toEqual([]);
    await page.close();
  });

  it('completes, runs, links, saves and cancels a statement', async () => {
    const page = await openPage(browser, server, `${home}/sql?carrier=DL`);
    await page.getByRole('textbox', { name: 'Statement' }).click();
    await page.keyboard.type('SELECT origin, destinat');
    await page
      .getByRole('option', { name: /^destination/ })
      .first()
      .click();
    await page.keyboard.type(`, count(*) AS n, '${HOSTILE}' AS text FROM flights WHERE origin = 'BGR' GROUP BY ALL `);
    await page.keyboard.press('Control+Enter');
    await untilText(page, '.answer td', `BGR\nBOS\n2\n${HOSTILE}`);
    await page.reload();
    await page.locator('#trace svg').waitFor();
    await expectSoundOnPhoneToo(page);
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save as CSV').click()]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(`origin,destination,n,text\nBGR,BOS,2,${HOSTILE}\n`);

    const run = async (statement) => {
      await page.getByRole('textbox', { name: 'Statement' }).fill(statement);
      await page.getByRole('button', { name: 'Run' }).click();
    };
    await run('SELECT orign FROM flights');
    await untilText(page, '.mistake', /"orign" not found[^]*"origin"/);
    await run('SELECT sum(hash(range)) FROM range(1000000000000)');
    await page.getByRole('button', { name: 'Cancel', exact: true }).click();
    await untilText(page, '.answer .lead', 'The statement was cancelled.');
    await page.getByRole('button', { name: 'Day by day' }).click();
    await page.locator('#chart svg').first().waitFor();
    await page.getByLabel('Name').fill('Daily flights');
    await page.getByRole('button', { name: 'Save as a question' }).click();
    await untilText(page, '.saver .remark', /Saved the question daily-flights/);
    await page.getByRole('link', { name: 'Ask', exact: true }).click();
    await page.getByRole('link', { name: /daily-flights/ }).waitFor();
    expect([page.troubles, await page.locator('img:not(.cm-widgetBuffer)').count()]).toEqual([[], 0]);
    await page.close();
  });

  it('begins a dataset with a dropped file, whose columns are corrected first', async () => {
    const fresh = newDataset();
    const page = await openPage(browser, server, `/datasets/${fresh.dataset}/explore`);
    await untilText(page, 'h1', 'Nothing is loaded');
    await page.getByRole('link', { name: 'Load a file' }).press('Enter');
    await page.locator('.zone').waitFor();

    const lines = flightFile({ extraLines: ['2024-01-05,AA,1,N1,,ORD,900,3,0,200'] }).text.replace(
      /^.*/,
      'FL_DATE,OP_CARRIER,c,d,e,f,g,h,i,j',
    );
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'odd.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, lines);
    await untilText(page, '.reading .caution', /^odd\.csv: /);
    for (const [column, field] of Object.entries({ e: 'origin', f: 'destination', i: 'arrivalDelay' })) {
      await page.getByLabel(`Read ${column} as`).selectOption(field);
    }
    await untilText(
      page,
      '.reading[aria-busy=false]',
      /280 accepted, 1 rejected[^]*January 2024\s+280[^]*odd\.csv\s+282/,
    );
    await expectSoundOnPhoneToo(page);
    expect(await fresh.status()).toEqual([]);

    await page.getByRole('button', { name: /^Load into/ }).press('Enter');
    await untilText(page, '.outcome', 'January 2024: loaded, 280 flights.');
    await untilText(page, '.grid button', 'January 2024: Loaded');
    expect(await fresh.query('summary')).toMatchObject([
      { flights: 280, meanArrivalDelay: flightFile().totals.arrivalDelay / 280 },
    ]);

    const [report] = await Promise.all([
      page.waitForEvent('popup'),
      page.getByRole('link', { name: 'January 2024', exact: true }).click(),
    ]);
    await report.locator('#map svg').waitFor();
    expect(await report.evaluate(() => origin)).toBe('null');
    expect(page.troubles).toEqual([]);
    await page.context().close();
  });
});
