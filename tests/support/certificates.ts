import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from './live.ts';

/** A certificate authority of the test's own, and what it has signed for a server on loopback and for a client. */
export function newCertificates() {
  const folder = newFolder();
  const make = (name, ...more) => {
    const [keyPath, certPath] = ['key', 'cert'].map((part) => join(folder, `${name}.${part}`));
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=${name}`;
    execFileSync('openssl', [...args.split(' '), '-keyout', keyPath, '-out', certPath, ...more], { stdio: 'pipe' });
    return { keyPath, certPath, key: readFileSync(keyPath), cert: readFileSync(certPath) };
  };
  const authority = make('authority');
  const signed = ['-CA', authority.certPath, '-CAkey', authority.keyPath, '-addext', 'basicConstraints=CA:FALSE'];
  const server = make('server', ...signed, '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1');
  return { authority, server, client: make('client', ...signed) };
}
