import { expect, it } from 'vitest';
import { allRows } from '../../../model/query/table.ts';
import { runUserCypher } from '../../../stores/graph/user-cypher.ts';
import { cli, newDataset, ownEnv, storesOf } from '../../support/live.ts';
import { newRig } from '../../support/rig.ts';

const client = newDataset();

it.each([
  ['9007199254740991', 9007199254740991],
  ['-9007199254740991', -9007199254740991],
  ['9007199254740992', '9007199254740992'],
  ['-9223372036854775808', '-9223372036854775808'],
  ['1e300', 1e300],
  ['0.0 / 0.0', 'NaN'],
  ['[1, 9007199254740993, {a: [-1.0 / 0.0, null]}]', '[1,"9007199254740993",{"a":["-Infinity",null]}]'],
  ["datetime('2024-01-02T03:04:05.006+01:00')", '2024-01-02T03:04:05.006000000+01:00'],
  ["duration('P1M2DT3.5S')", 'P1M2DT3.500000000S'],
  ['point({x: 1, y: 2.5})', 'Point{srid=7203.0, x=1.0, y=2.5}'],
])('gives %s exactly', async (expression, value) => {
  expect(await client.cypher(`RETURN ${expression} AS value`)).toEqual([{ value }]);
});

it('prints such numbers in CSV without the apostrophe that text gets', async () => {
  const statement = "RETURN -9223372036854775807 AS a, -1.0 / 0.0 AS b, '-1+1' AS c";
  expect((await cli(['cypher', statement, '--format', 'csv'])).stdout).toBe(
    "a,b,c\n-9223372036854775807,-Infinity,'-1+1\n",
  );
});

it("marks a user's statement as a read, which a cluster may give to a follower, and never its own", async () => {
  const { neo4j } = await newRig();
  const { graph } = storesOf({ ...ownEnv, NEO4J_URI: neo4j.address });
  let isMarked = false;
  // Bolt's encoding of `mode: "r"`.
  void neo4j.when('\x84mode\x81r', 1, () => (isMarked = true));
  expect([await graph.read('RETURN 1 AS one'), isMarked]).toEqual([[{ one: 1 }], false]);
  expect([await allRows(await runUserCypher(graph, 'RETURN 1 AS one')), isMarked]).toEqual([[{ one: 1 }], true]);
});
