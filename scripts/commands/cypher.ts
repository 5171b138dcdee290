import type { Command } from 'commander';
import { type CommonFlags, define, withCommon } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { print } from '../output/print.ts';

export function cypher(program: Command): void {
  const command = define(
    program,
    'cypher <statement>',
    'Run a read-only Cypher statement, in which $dataset is the dataset',
    `cypher 'MATCH (a:Airport {dataset: $dataset}) RETURN a.state AS state, count(*) AS airports'`,
  );
  withCommon(command).action((statement: string, flags: CommonFlags) =>
    inSession(flags, async (session) => {
      const { runUserCypher } = await import('../../stores/graph/user-cypher.ts');
      await print(await runUserCypher(await session.graph(), statement, { dataset: session.dataset }), flags.format);
    }),
  );
}
