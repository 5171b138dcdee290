// Tells whether a cached file is still what was written. Its seal is a small file beside it.
import { readFile, stat, writeFile } from 'node:fs/promises';
import { hashFile } from './hashing.ts';

export const SEAL = '.seal';

/** A disk can also lose bytes that nobody has touched, so a file is hashed again after this long. */
const TRUSTED_MS = 30 * 86_400_000;

interface Seal {
  sha256: string;
  stamp: string;
  hashedAt: number;
}

/** A program can set a file's time of modification back, but not its time of change. */
async function stampOf(path: string): Promise<string> {
  const { ino, size, ctimeNs } = await stat(path, { bigint: true });
  return [ino, size, ctimeNs].join();
}

async function sealOf(path: string): Promise<Seal> {
  return { stamp: await stampOf(path), sha256: (await hashFile(path)).sha256, hashedAt: Date.now() };
}

export async function seal(path: string): Promise<void> {
  await writeFile(path + SEAL, JSON.stringify(await sealOf(path)));
}

/** False too if the file or its seal is missing. Hashing every file for every question would take seconds. */
export async function isIntact(path: string): Promise<boolean> {
  try {
    const kept = JSON.parse(await readFile(path + SEAL, 'utf8')) as Seal;
    if (kept.stamp === (await stampOf(path)) && Date.now() - kept.hashedAt < TRUSTED_MS) return true;
    const now = await sealOf(path);
    if (now.sha256 !== kept.sha256) return false;
    await writeFile(path + SEAL, JSON.stringify(now));
    return true;
  } catch {
    return false;
  }
}
