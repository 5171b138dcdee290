// A `flightgraph serve` of a test's own, and a browser on it.
import { request } from 'node:http';
import axe from 'axe-core';
import { expect, vi } from 'vitest';
import { closing, launchCli, ownEnv, PATIENTLY } from './live.ts';

export async function startServer(args = [], env = ownEnv) {
  const child = launchCli(['serve', '--port', '0', ...args], { env });
  closing({ close: () => (child.kill(), child.ended) });
  await vi.waitUntil(() => {
    if (child.exitCode !== null) throw new Error(child.output.stderr);
    return child.output.stdout.endsWith('\n');
  }, PATIENTLY);
  const { origin, port, searchParams } = new URL(child.output.stdout.trim());
  const token = searchParams.get('token');

  /** Unlike fetch, this can send any Host. An undefined header is left out. */
  const ask = (path, { method = 'GET', headers = {}, body, signal } = {}) =>
    new Promise((resolve, reject) => {
      const all = Object.entries({ authorization: `Bearer ${token}`, ...headers }).filter(([, value]) => value);
      request({ host: '127.0.0.1', port, path, method, signal, headers: Object.fromEntries(all) }, async (reply) => {
        const text = Buffer.concat(await reply.toArray()).toString();
        const json = reply.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
        resolve({ status: reply.statusCode, headers: reply.headers, text, json });
      })
        .on('error', reject)
        .end(typeof body === 'object' ? JSON.stringify(body) : body);
    });
  return { child, origin, token, ask };
}

const PHONE = { width: 375, height: 740 };

/** A page that has stored the token. `troubles` collects its errors, and its requests to any other server. */
export async function openPage(browser, { origin, token }, path, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 900 },
    reducedMotion: 'reduce',
    ...options,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENTLY.timeout);
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.stack));
  page.on(
    'console',
    (line) => line.type() === 'error' && !/status of \d/.test(line.text()) && troubles.push(line.text()),
  );
  page.on(
    'request',
    (sent) => /^(data|blob):/.test(sent.url()) || sent.url().startsWith(origin) || troubles.push(sent.url()),
  );
  await page.goto(`${origin}${path}${path.includes('?') ? '&' : '?'}token=${token}`);
  return Object.assign(page, { troubles });
}

/** Waits until the text of what a selector finds matches. */
export const untilText = (page, selector, text) =>
  vi.waitFor(async () => expect((await page.locator(selector).allInnerTexts()).join('\n')).toMatch(text), {
    ...PATIENTLY,
    interval: 50,
  });

export const untilSettled = (page) =>
  vi.waitFor(async () => {
    expect(await page.locator('h1').count()).toBe(1);
    expect(await page.locator('[aria-busy=true], .waiting:not(.chapters *)').count()).toBe(0);
  }, PATIENTLY);

/** Expects no error, nothing that axe objects to, and no sideways scrolling at the page's width. */
export async function expectSound(page) {
  await untilSettled(page);
  await page.evaluate(axe.source);
  // A drawing is hidden from readers, who have its table, and its thousands of marks would take axe a long time.
  const { violations } = await page.evaluate(() => globalThis.axe.run({ exclude: ['.stage svg'] }));
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    page.url(),
  ).toEqual([]);
  await vi.waitFor(
    async () =>
      expect(
        await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
        page.url(),
      ).toBeLessThanOrEqual(0),
    10_000,
  );
  expect(page.troubles).toEqual([]);
}

export async function expectSoundOnPhoneToo(page) {
  await expectSound(page);
  const size = page.viewportSize();
  await page.setViewportSize(PHONE);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectSound(page);
  await page.setViewportSize(size);
  await page.emulateMedia({ colorScheme: 'light' });
}
