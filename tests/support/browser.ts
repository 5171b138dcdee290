import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** The headless shell comes first. It has no window to draw, and opens a page with a quarter of the work. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
if (!executablePath && process.env.CI) {
  throw new Error('Install Chromium, or set CHROMIUM to its path: no test may be skipped in CI.');
}

/** Tests that need a browser use `describe.skipIf(noBrowser)`. */
export const noBrowser = !executablePath;

/** A headless Chromium in which every host but loopback, by name or by address, fails to resolve. */
export const launchBrowser = () =>
  chromium.launch({
    executablePath,
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
  });
