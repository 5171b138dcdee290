import { CHROMIUM } from '../../bench/browser.ts';

export { launchBrowser } from '../../bench/browser.ts';

if (!CHROMIUM && process.env.CI) {
  throw new Error('Install Chromium, or set CHROMIUM to its path: no test may be skipped in CI.');
}

/** Tests that need a browser use `describe.skipIf(noBrowser)`. */
export const noBrowser = !CHROMIUM;
