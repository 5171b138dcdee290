import { expect } from 'vitest';
import { COMMAND } from '../../infra/package.ts';
import { launch, localEnv } from './live.ts';

/** Runs in a shell, in order, the commands that `verify` gives, and expects it to find nothing afterwards. */
export async function mendAndVerify(client, findings, cwd) {
  const env = { ...localEnv, NODE: process.execPath, COMMAND };
  for (const command of new Set(findings.map((finding) => finding.command))) {
    const script = `flightgraph() { "$NODE" "$COMMAND" "$@"; }; ${command}`;
    const { status, stderr } = await launch('sh', ['-c', script], { env, cwd }).ended;
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
  expect((await client.verify()).findings).toEqual([]);
}
