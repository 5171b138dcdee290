import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { closing } from '../support/leftovers.ts';
import { fileOf } from './files.ts';

let browser;

/** Opens a report from disk, as its reader would, and waits for its charts. */
export async function openPage(html, { width = 1280, ...options } = {}) {
  if (!browser?.isConnected()) browser = closing(await launchBrowser());
  const address = pathToFileURL(fileOf(html, 'report.html')).href;
  const page = await browser.newPage({ viewport: { width, height: 900 }, ...options });
  const faults = [];
  // No page may log, throw, open a dialog or ask for anything beyond itself, whatever else its test is about.
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  page.on('console', (message) => faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on(
    'request',
    (request) => request.url() === address || /^(data|blob):/.test(request.url()) || faults.push(request.url()),
  );
  await page.goto(address);
  if (html.includes('id="figures"') && options.javaScriptEnabled !== false) await page.waitForSelector('[data-drawn]');
  return page;
}

export async function download(page, id, tool) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click(`#${id} .tools :text-is("${tool}")`)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export async function csvOf(page, id) {
  const cast = (text) => (text === '' ? null : Number.isNaN(Number(text)) ? text : Number(text));
  return parse((await download(page, id, 'CSV')).bytes, { bom: true, columns: true, cast });
}

export const totalsOf = (page) =>
  page.$$eval('.totals div', (all) =>
    Object.fromEntries(all.map((one) => [...one.children].map((part) => part.textContent))),
  );

/** What is wrong with the drawing as a whole: empty figures, impossible numbers, a page wider than its window. */
export const flawsOf = (page) =>
  page.evaluate(() => {
    const { documentElement: root } = globalThis.document;
    return [
      ...[...root.querySelectorAll('figure')].flatMap((figure) => {
        if (!figure.querySelector('[data-tip], td')) return [`${figure.id} is empty`];
        return /NaN|undefined|Infinity/.test(figure.innerHTML) ? [`${figure.id} has an impossible value`] : [];
      }),
      ...(root.scrollWidth > root.clientWidth ? ['the page scrolls sideways'] : []),
    ];
  });
