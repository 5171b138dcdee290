// The local Neo4j with a plugin and settings of the user's: the manual's recipes for Graph Data Science.
import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fetched } from '../../infra/local/downloads.ts';
import { mavenDownload } from '../../infra/local/maven.ts';
import { pageOf, recipesByHeading } from '../docs/page.ts';
import { flightFile } from '../support/flight-files.ts';
import { localEnv, newDataset } from '../support/live.ts';
import { ownHome } from '../support/own-home.ts';

const GDS = mavenDownload({ folder: 'opengds-2.13.9', title: 'OpenGDS', megabytes: 60 }, [
  'org.neo4j.gds:proc:2.13.9',
  'org.neo4j.gds:opengds-extension:2.13.9',
]);

it("runs GDS's PageRank and Dijkstra on CONNECTS, and keeps the user's settings", async () => {
  const { env, home, run } = ownHome(localEnv);
  const jars = await fetched(localEnv.FLIGHTGRAPH_DOWNLOADS, GDS, console.error);
  expect(await run('cypher', 'RETURN 1')).toMatchObject({ status: 0 });
  await run('down');
  cpSync(jars, join(home, 'neo4j', 'plugins'), { recursive: true });
  const [conf, documented] = [
    join(home, 'neo4j', 'conf', 'neo4j.conf'),
    /```properties\n(.*?)```/s.exec(pageOf('cypher.md'))[1],
  ];
  const own = `${documented}server.memory.pagecache.size = 128m\nserver.memory.heap.max_size=700m\nserver.bolt.listen_address=0.0.0.0:1\n`;
  appendFileSync(conf, own);

  const client = newDataset(env);
  const settings =
    "SHOW SETTINGS YIELD name, value WHERE name IN ['server.memory.pagecache.size', 'server.bolt.listen_address'] RETURN value ORDER BY name";
  expect(await client.cypher(settings)).toEqual([
    { value: expect.stringMatching(/^127\.0\.0\.1:/) },
    { value: '128.00MiB' },
  ]);
  expect(readFileSync(conf, 'utf8')).toContain(own);

  await client.ingest(
    ['2024-01', '2024-02', '2024-03'].map((month, series) => flightFile({ month, series, count: 56 }).path),
  );
  const [project, pagerank, dijkstra] = recipesByHeading()['Graph Data Science'];
  expect(await client.cypher(project)).toEqual([{ routes: (await client.query('routes')).length }]);
  expect(await client.cypher(pagerank)).toEqual(
    (await client.query('pagerank', { limit: 10 })).map(({ code, pagerank }) => ({
      code,
      score: expect.closeTo(pagerank, 4),
    })),
  );
  for (const to of ['BTV', 'HNL', 'MIA']) {
    const [{ distance }] = await client.query('paths', { from: 'SFO', to, shortest: 1 });
    expect(await client.cypher(dijkstra, { from: 'SFO', to })).toMatchObject([{ miles: distance }]);
  }
});
