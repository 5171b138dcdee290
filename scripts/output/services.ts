import type { Connections } from '../../model/connections.ts';

/** Where to look at the services, as labelled lines. */
export function serviceLines({ temporal, neo4j, s3 }: Connections): [label: string, value: string][] {
  return [
    ['Temporal UI', temporal.ui ?? `(server at ${temporal.address})`],
    [
      'Neo4j Browser',
      neo4j.browser ? `${neo4j.browser}  (\`flightgraph env\` prints the login)` : `(server at ${neo4j.uri})`,
    ],
    ['S3', `s3://${s3.bucket}${s3.endpoint ? ` at ${s3.endpoint}` : ''}`],
  ];
}

export function labelled(lines: [label: string, value: string][]): string {
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, value]) => `  ${label.padEnd(width)}  ${value}\n`).join('');
}
