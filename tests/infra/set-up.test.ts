import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { fetched } from '../../infra/local/downloads.ts';
import { readSettings } from '../../infra/settings.ts';

const root = mkdtempSync(join(tmpdir(), 'flightgraph set-up '));
afterAll(() => rmSync(root, { recursive: true }));

describe('a download', () => {
  const write = async (_, target) => writeFileSync(join(target, 'program'), 'whole');
  const download = { folder: 'tool-1', title: 'the tool', tool: 'npm', megabytes: 1, fetch: write };
  const quietly = () => undefined;

  it('that failed or was killed leaves nothing that looks whole, and is made again', async () => {
    const downloads = mkdtempSync(join(root, 'd'));
    const fetch = (tool, target) => write(tool, target).then(() => Promise.reject(new Error('no network')));
    await expect(fetched(downloads, { ...download, fetch }, quietly)).rejects.toThrow('no network');
    expect(readdirSync(downloads)).toEqual([]);
    mkdirSync(join(downloads, 'tool-1.partial-killed'));
    expect(readdirSync(await fetched(downloads, download, quietly))).toEqual(['program']);
    expect(readdirSync(downloads)).toEqual(['tool-1']);
  });

  it('is made once for two commands at once', async () => {
    const [downloads, said] = [mkdtempSync(join(root, 'd')), []];
    await Promise.all([1, 2].map(() => fetched(downloads, download, (line) => said.push(line))));
    expect(said.filter((line) => line.startsWith('Fetching'))).toHaveLength(1);
  });

  it('does not begin on a disk that is too small', async () => {
    await expect(fetched(mkdtempSync(join(root, 'd')), { ...download, megabytes: 1e12 }, quietly)).rejects.toThrow(
      /MB free, and the tool needs.*FLIGHTGRAPH_HOME/,
    );
  });
});

describe('settings', () => {
  it("leave S3 local without a bucket, whatever AWS's variables say", () => {
    const aws = { AWS_ACCESS_KEY_ID: 'id', AWS_SECRET_ACCESS_KEY: 'key', AWS_ENDPOINT_URL_S3: 'http://127.0.0.1:1' };
    expect(readSettings({ ...aws, NEO4J_URI: '' }).configured).toEqual({});
    expect(readSettings({ ...aws, FLIGHTGRAPH_BUCKET: 'mine' }).configured.s3).toMatchObject({
      bucket: 'mine',
      endpoint: 'http://127.0.0.1:1',
      credentials: { accessKeyId: 'id' },
    });
  });

  it('turn TLS on with an API key, unless told not to', () => {
    const tlsOf = (env) => readSettings({ TEMPORAL_ADDRESS: '127.0.0.1:1', ...env }).configured.temporal.tls;
    const settings = [{}, { TEMPORAL_API_KEY: 'k' }, { TEMPORAL_API_KEY: 'k', TEMPORAL_TLS: 'false' }];
    expect(settings.map((env) => tlsOf(env) !== undefined)).toEqual([false, true, false]);
  });

  it.each([
    ['TEMPORAL_ADDRESS', 'http://localhost:7233'],
    ['FLIGHTGRAPH_BUCKET', 's3://mine'],
    ['FLIGHTGRAPH_BTS_URL', 'http://127.0.0.1/2024_1.zip'],
    ['FLIGHTGRAPH_LOG_LEVEL', 'loud'],
  ])('name %s when it is %s', (name, value) => {
    expect(() => readSettings({ [name]: value })).toThrow(`${name} must be`);
  });
});
