// The recorded surfaces. Each file of surface-VERSION/ maps a subject, such as a command, to facts that must stay true.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const surfaceFolder = (version) => join(ROOT, `surface-${version}`);

export const VERSIONS = readdirSync(ROOT).flatMap((name) => name.match(/^surface-(.+)$/)?.slice(1) ?? []);

/** What a release offered in this part of its surface, and is no longer observed. What is new does not count. */
export function lostSince(version, part, observed) {
  const recorded = JSON.parse(readFileSync(join(surfaceFolder(version), `${part}.json`), 'utf8'));
  return Object.entries(recorded).flatMap(([subject, facts]) =>
    subject in observed
      ? facts.filter((fact) => !observed[subject].includes(fact)).map((fact) => `${subject}: ${fact}`)
      : [subject],
  );
}
