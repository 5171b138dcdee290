import picomatch from 'picomatch';
import type { S3Connection, SourceStore } from '../../model/connections.ts';
import { FlightgraphError, InputError, isUntrustedCertificate, messageOf, ServiceError } from '../../model/errors.ts';
import { type Arrival, type Arrivals, type ListedObject, unfinishedNotice } from '../../model/ledger/arrivals.ts';
import type { S3Address } from '../../model/sources/address.ts';
import { Bucket, isSameEtag, type Transfer } from './bucket.ts';
import { isData } from './keys.ts';
import { diagnose, type Diagnosis, isLoginFault, isMissingBucket, s3CodeOf, statusOf } from './s3-errors.ts';
import { READ_ONLY } from '../write-guard.ts';
import { arrivalsAt } from './raw-objects.ts';

/** The object is no longer what the listing said. That is nobody's fault, and a new listing shows what it is now. */
export class ObjectChangedError extends FlightgraphError {
  override name = 'ObjectChangedError';

  constructor(message: string) {
    super(message, 'changed-meanwhile');
  }
}

/** Someone else's bucket, seen from one address. It can only be listed and read. */
export class SourceBucket {
  private readonly bucket: Bucket;

  constructor(
    private readonly address: S3Address,
    store: SourceStore,
  ) {
    this.bucket = new Bucket({ ...store, bucket: address.bucket, isSource: true }, READ_ONLY, diagnoseSource);
  }

  url(key: string): string {
    return this.bucket.url(key);
  }

  /**
   * The object of the address, or else the data in the folder of that name. A glob with no slash is held against each
   * object's name, and any other against its path below the folder.
   */
  async list(match: string | undefined): Promise<Arrivals> {
    const { key } = this.address;
    const isFolder = key === '' || key.endsWith('/');
    const { object, refusal } = isFolder ? {} : await this.head(key);
    if (object) return { ready: [{ key, objects: [object] }], unfinished: [], refusals: [] };
    const folder = isFolder ? key : `${key}/`;
    const matches = match === undefined ? () => true : picomatch(match, { basename: !match.includes('/') });
    const isWanted = (path: string): boolean => path !== '' && isData(`/${path}`) && matches(path);
    const listing = await this.bucket.list(folder).catch((error: unknown) => {
      throw refusal ?? error;
    });
    return arrivalsAt(this.bucket, folder, listing, (each) => isWanted(each.slice(folder.length)));
  }

  /** All that the address stands for, for a user who asks for it now. */
  async listWhole(match: string | undefined): Promise<Arrival[]> {
    const listing = await this.list(match);
    const [[job], [refusal]] = [listing.unfinished, listing.refusals];
    if (refusal) throw refusal;
    if (job) throw new FlightgraphError(unfinishedNotice(this.url(job.key), job), 'no-such-object');
    if (listing.ready.length === 0) throw new FlightgraphError(this.nothingFound(match), 'no-such-object');
    return listing.ready;
  }

  nothingFound(match: string | undefined): string {
    const { key } = this.address;
    if (match !== undefined) return `${this.url(key)} has no object that matches "${match}".`;
    const remedy = /[*?]/.test(key) ? 'Name the folder, and give the pattern with --match' : 'Check the address';
    return `${this.url(key)}: there is no such object, and no data in a folder of that name. ${remedy}.`;
  }

  /** Saves the very version that was listed. What is wrong with this object alone is a FlightgraphError. */
  async download(
    { key, etag }: ListedObject,
    path: string,
    transfer: Transfer,
  ): Promise<{ size: number; sha256: string }> {
    const check = <Found extends { etag: string }>(found: Found | null): Found => {
      if (found && isSameEtag(found.etag, etag)) return found;
      const cause = found ? 'changed' : 'vanished';
      throw new ObjectChangedError(`${this.url(key)} ${cause} while it was being copied, so it was not taken.`);
    };
    try {
      const { size, sha256 } = check(await this.bucket.download(key, path, transfer));
      return { size, sha256 };
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      if (error.code === 'InvalidObjectState') {
        const remedy = 'Restore it, or leave it out with --match';
        throw new InputError(this.url(key), 'it is archived in cold storage, and cannot be read', remedy);
      }
      if (error.code === 'AccessDenied') {
        const remedy = 'Allow s3:GetObject on it, and kms:Decrypt if it is encrypted, or leave it out with --match';
        throw new InputError(this.url(key), 'access to it is denied', remedy);
      }
      // Some stores break a download off when its object is overwritten or deleted.
      if (error.retryForMs > 0) check(await this.bucket.head(key));
      throw error;
    }
  }

  close(): void {
    this.bucket.close();
  }

  /** A refusal does not tell whether the object exists. A listing does, unless it is allowed only inside the folder. */
  private async head(key: string): Promise<{ object?: ListedObject | null; refusal?: ServiceError }> {
    try {
      return { object: await this.bucket.head(key) };
    } catch (error) {
      if (!(error instanceof ServiceError) || error.retryForMs > 0) throw error;
      const [first] = await this.bucket.list(key, 1).catch(() => []);
      return first?.key === key ? { object: first } : { refusal: error };
    }
  }
}

// What a source's store refuses is mended with other settings than what the pipeline's own store refuses.

const UNPAID = 'flightgraph never agrees to pay, so copy such files into a bucket of your own';

function diagnoseSource(error: unknown, key: string, connection: S3Connection): Diagnosis {
  const usual = diagnose(error, key, connection);
  const because = (cause: string): Diagnosis => ({ ...usual, cause });
  const status = statusOf(error);
  if (isMissingBucket(error, key)) {
    return because(
      'that store has no such bucket. If the bucket is in another store, set FLIGHTGRAPH_SOURCE_ENDPOINT for the worker: to "aws", or to the address of the store',
    );
  }
  if (/requester.?pays/i.test(messageOf(error)))
    return { cause: `the bucket is requester-pays. ${UNPAID}`, isLasting: true };
  if ((error as Error).name === 'CredentialsProviderError') {
    const cause =
      'the worker has no credentials for it. Set FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID and FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY, or FLIGHTGRAPH_SOURCE_ANONYMOUS=true for a public bucket';
    return { cause, isLasting: true };
  }
  if (isLoginFault(error) && s3CodeOf(error) !== 'RequestTimeTooSkewed') {
    return because(
      `it does not accept the credentials (${s3CodeOf(error) ?? ''}). Check the worker's FLIGHTGRAPH_SOURCE_* settings`,
    );
  }
  if ((status === 401 || status === 403) && !isLoginFault(error)) {
    return because(
      connection.anonymous
        ? 'access is denied to those who have no credentials. Set FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID and FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY in place of FLIGHTGRAPH_SOURCE_ANONYMOUS'
        : `access is denied. Allow s3:ListBucket and s3:GetObject there, or give the worker other credentials in FLIGHTGRAPH_SOURCE_*. AWS gives the same answer if the bucket is requester-pays. ${UNPAID}`,
    );
  }
  if (isUntrustedCertificate(error)) {
    return because(
      "its certificate is not trusted. Check FLIGHTGRAPH_SOURCE_ENDPOINT, or name the PEM file of the certificate's authority in NODE_EXTRA_CA_CERTS",
    );
  }
  if (status === 0)
    return because(`${usual.cause}. If the bucket is not in that store, set FLIGHTGRAPH_SOURCE_ENDPOINT`);
  return usual.isLasting && (status === 301 || status === 400)
    ? because('the bucket is in another region. Check FLIGHTGRAPH_SOURCE_REGION and FLIGHTGRAPH_SOURCE_ENDPOINT')
    : usual;
}
