// Neo4j's offline importer, into an empty store. It parses no raw file, takes no lock and writes no log or index.
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fetched } from '../../infra/local/downloads.ts';
import { findJava } from '../../infra/local/java.ts';
import { NEO4J_DOWNLOAD } from '../../infra/local/neo4j.ts';
import { KINDS } from '../../model/kinds.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import { readNodes } from '../../stores/graph/nodes.ts';
import { textOf } from '../../stores/parquet/checksums.ts';
import { edgesOf } from '../../stores/parquet/edge-batches.ts';
import { Database } from '../../duckdb/database.ts';
import { openStores } from '../../stores/stores.ts';
import { at } from '../../util/at.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { type Figures, timed } from '../measure.ts';
import type { Site } from '../site.ts';
import { UNCONTESTED } from '../../stores/write-guard.ts';

const TYPES = {
  TIMESTAMPTZ: 'datetime',
  BIGINT: 'long',
  DOUBLE: 'double',
  DATE: 'date',
  TIMESTAMP: 'localdatetime',
  INTEGER: 'long',
  VARCHAR: 'string',
  BOOLEAN: 'boolean',
};

/** Writes the importer's files from the clean rows of a dataset's first month, and gives the function that times one import. */
export async function prepareFloor(site: Site, dataset: string): Promise<() => Promise<Figures>> {
  const stores = openStores({ home: site.settings.home, ...(await site.connections()) }, UNCONTESTED);
  const load = at(await listLoads(stores.graph, dataset), 0);
  const { flights } = load;
  const [parquet, places] = await Promise.all([
    stores.parquet.path(load.parquet),
    readNodes(stores.graph, dataset, KINDS.flights),
  ]).finally(() => stores.close());
  const [nodes, edges, home] = [
    join(site.folder, 'nodes.csv'),
    join(site.folder, 'edges.csv'),
    join(site.folder, 'floor'),
  ];
  const { from, properties: carried } = edgesOf(load, parquet, places);
  const properties = carried.map(
    ({ name, type, sql }) => `${textOf(type, sql)} AS ${sqlName(`${name}:${TYPES[type]}`)}`,
  );
  const db = await Database.open(site.folder);
  await db.execute(`COPY (SELECT origin AS "code:ID" ${from} UNION SELECT destination ${from}) TO ${sqlText(nodes)}`);
  await db.execute(
    `COPY (SELECT origin AS ":START_ID", destination AS ":END_ID", '0123456789ab' AS load, ${properties.join(', ')} ${from})
     TO ${sqlText(edges)}`,
  );
  db.close();
  const [java, jars] = [
    await findJava(site.settings, console.error),
    await fetched(site.settings.downloads, NEO4J_DOWNLOAD, console.error),
  ];
  const args = [
    ...[
      '-XX:+UseParallelGC',
      ...['java.nio', 'java.io', 'sun.nio.ch'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ],
    ...['-cp', join(jars, '*'), 'org.neo4j.cli.AdminTool', 'database', 'import', 'full', 'neo4j'],
    ...[`--nodes=Airport=${nodes}`, `--relationships=FLIGHT=${edges}`],
  ];
  return async () => {
    await mkdir(join(home, 'conf'), { recursive: true });
    const { seconds, stdout } = await timed(java, args, { NEO4J_HOME: home, NEO4J_CONF: join(home, 'conf') }, home);
    await rm(home, { recursive: true });
    if (!stdout.includes(`${flights} relationships`))
      throw new Error(`The importer did not load ${flights} flights:\n${stdout}`);
    return { '': seconds };
  };
}
