// The global set-up of all tests: the demo's flights, a folder for what they write, and one home in which each file that
// is asked about is read once.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { demoFile } from '../../infra/local/demo-data.ts';
import { readSettings } from '../../infra/settings.ts';

export default async function setUp({ provide }) {
  const { FLIGHTGRAPH_HOME, FLIGHTGRAPH_DOWNLOADS } = process.env;
  const { downloads } = readSettings({ FLIGHTGRAPH_HOME, FLIGHTGRAPH_DOWNLOADS });
  const demo = await demoFile(downloads, console.error);
  const root = mkdtempSync(join(tmpdir(), 'flightgraph-files-'));
  provide('files', { demo, downloads, root, home: join(root, 'home') });
  return () => rmSync(root, { recursive: true, force: true });
}
