// The browser of the benchmark and of the tests.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** The headless shell comes first. It has no window to draw, and opens a page with a quarter of the work. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

export const CHROMIUM = process.env.CHROMIUM || onPath.find((path) => existsSync(path));

/** A headless Chromium in which every host but loopback, by name or by address, fails to resolve. */
export function launchBrowser(): Promise<Browser> {
  if (!CHROMIUM) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return chromium.launch({
    executablePath: CHROMIUM,
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
  });
}
