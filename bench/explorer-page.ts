import { chromium } from 'playwright-core';
import { type Results, secondsSince } from './measure.ts';

/** From a choice in a menu to the new map on the screen, in Chromium. None of the choices has been made before. */
export async function timeRedraws(address: string, results: Results): Promise<void> {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM || '/usr/bin/chromium',
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  try {
    // The page's policy would refuse the expressions by which the waiting is done.
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, bypassCSP: true });
    await page.goto(address);
    const redraw = async (menu: string, value: string): Promise<number> => {
      const select = page.getByRole('combobox', { name: menu });
      await select.locator(`option[value="${value}"]`).waitFor({ state: 'attached' });
      await page.evaluate('window.before = document.querySelector("#map svg")');
      const start = performance.now();
      await select.selectOption(value);
      await page.waitForFunction('document.querySelector("#map svg") !== window.before');
      await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
      return secondsSince(start);
    };
    await page.locator('#map svg').waitFor();
    for (const carrier of ['F9', 'G4', 'HA', 'MQ', 'NK']) {
      results.add('Explorer, a redraw', { 'another carrier, over the year': await redraw('Carrier', carrier) });
    }
    await redraw('Carrier', '');
    for (const month of ['02', '03', '04', '05', '06']) {
      results.add('Explorer, a redraw', {
        'another range of months': await redraw('Period: first month', `2001-${month}`),
      });
    }
  } finally {
    await browser.close();
  }
}
