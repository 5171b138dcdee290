import { join } from 'node:path';
import { expect, it } from 'vitest';
import { condaClient } from '../../infra/local/tools.ts';
import { ownEnv } from '../support/live.ts';
import { ownHome } from '../support/own-home.ts';
import { readdirSync, symlinkSync } from 'node:fs';
import { newFolder } from '../support/leftovers.ts';

it.skipIf(!condaClient() && !process.env.CI)(
  "runs Neo4j on conda-forge's Java where the machine's own does not suit",
  async () => {
    const [downloads, programs] = [newFolder(), newFolder()];
    const [jars] = readdirSync(ownEnv.FLIGHTGRAPH_DOWNLOADS).filter((name) => /^neo4j-[\d.]+$/.test(name));
    symlinkSync(join(ownEnv.FLIGHTGRAPH_DOWNLOADS, jars), join(downloads, jars));
    symlinkSync('/bin/false', join(programs, 'java'));
    const { run } = ownHome({
      ...{ ...ownEnv, NEO4J_URI: '', FLIGHTGRAPH_DOWNLOADS: downloads, FLIGHTGRAPH_PROGRAMS: 'conda-forge' },
      ...{ PATH: `${programs}:${process.env.PATH}`, JAVA_HOME: '' },
    });
    const { status, stdout, stderr } = await run('cypher', 'RETURN 6 * 7 AS answer', '--format', 'csv');
    expect(stderr).toMatch(/Fetching Java 21.*from conda-forge/);
    expect([status, stdout]).toEqual([0, 'answer\n42\n']);
  },
);
