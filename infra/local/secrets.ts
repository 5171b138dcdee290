import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { checkStored, parseStored } from '../../model/schema.ts';

const secretsSchema = z.object({
  neo4jPassword: z.string(),
  s3AccessKey: z.string(),
  s3SecretKey: z.string(),
  /** Signs SeaweedFS's internal requests, so that its volume port serves no one else. */
  s3VolumeKey: z.string(),
});

export type Secrets = z.infer<typeof secretsSchema>;

/** The home's passwords, made on first use. The first call must hold the home's lock. */
export function secretsOf(home: string): Secrets {
  const path = join(home, 'secrets.json');
  if (!existsSync(path)) {
    const random = (bytes: number): string => randomBytes(bytes).toString('hex');
    const secrets: Secrets = {
      neo4jPassword: random(16),
      s3AccessKey: random(10),
      s3SecretKey: random(20),
      s3VolumeKey: random(32),
    };
    writeFileSync(`${path}.new`, `${JSON.stringify(secrets, null, 2)}\n`, { mode: 0o600, flush: true });
    renameSync(`${path}.new`, path);
  }
  return checkStored(secretsSchema, parseStored(readFileSync(path, 'utf8'), path), path);
}
