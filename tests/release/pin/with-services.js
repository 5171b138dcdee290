import { mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseVariables } from '../checkout.js';

/** Runs `work` with the settings of new, empty services of that checkout, and a folder. Both go when it ends. */
export async function withServices(checkout, work) {
  const folder = mkdtempSync(join(tmpdir(), 'flightgraph-pin-'));
  const { FLIGHTGRAPH_HOME = join(homedir(), '.flightgraph'), FLIGHTGRAPH_DOWNLOADS } = process.env;
  const local = {
    FLIGHTGRAPH_HOME: join(folder, 'home'),
    FLIGHTGRAPH_DOWNLOADS: FLIGHTGRAPH_DOWNLOADS ?? join(FLIGHTGRAPH_HOME, 'downloads'),
    FLIGHTGRAPH_PORTS: 'free',
    FLIGHTGRAPH_BTS_URL: 'http://127.0.0.1:1/{YYYY}_{M}.zip',
  };
  try {
    const { status, stdout, stderr } = await checkout.run(['env'], local);
    if (status !== 0) throw new Error(stderr);
    return await work({ ...local, ...parseVariables(stdout) }, folder);
  } finally {
    await checkout.run(['down'], local);
    rmSync(folder, { recursive: true, force: true });
  }
}
