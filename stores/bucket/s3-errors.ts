import type { S3Connection } from '../../model/connections.ts';
import { codeOf, isUntrustedCertificate, messageOf } from '../../model/errors.ts';

/** What the SDK adds to an error. `Code` and `Region` come from the answer's body, which an answer to HEAD lacks. */
interface Answer {
  Code?: string;
  Region?: string;
  $metadata?: { httpStatusCode?: number };
  $response?: { headers?: Record<string, string | undefined> };
}

export interface Diagnosis {
  cause: string;
  /** Whether only an operator can mend it. */
  isLasting: boolean;
}

const EXPIRED = 'the session token has expired. Renew the AWS_* credentials, and start the workers again';

/** The codes that say that no request with these credentials can succeed, whatever its object. */
const LOGIN_FAULTS: Record<string, string | undefined> = {
  ExpiredToken: EXPIRED,
  TokenRefreshRequired: EXPIRED,
  InvalidToken: 'the session token is not valid. Check AWS_SESSION_TOKEN',
  InvalidAccessKeyId: 'access is denied, because the access key is unknown. Check AWS_ACCESS_KEY_ID',
  SignatureDoesNotMatch: 'access is denied, because the secret key is wrong. Check AWS_SECRET_ACCESS_KEY',
  // The SDK has by then tried again with the time that the store gave.
  RequestTimeTooSkewed: "this machine's clock is too far from the store's. Set the clock right",
};

const REGION_FAULTS: unknown[] = ['AuthorizationHeaderMalformed', 'IllegalLocationConstraintException'];

function answerOf(error: unknown): Answer {
  return error ?? {};
}

/** The HTTP status of the store's answer, or 0 if there was none. */
export function statusOf(error: unknown): number {
  return answerOf(error).$metadata?.httpStatusCode ?? 0;
}

/** S3's own name for the error, such as NoSuchBucket. */
export function s3CodeOf(error: unknown): string | undefined {
  return answerOf(error).Code;
}

export function isLoginFault(error: unknown): boolean {
  return LOGIN_FAULTS[s3CodeOf(error) ?? ''] !== undefined;
}

export function isThrottled(error: unknown): boolean {
  return statusOf(error) === 429 || s3CodeOf(error) === 'SlowDown';
}

/** An empty `key` stands for the bucket itself. */
export function isMissingBucket(error: unknown, key: string): boolean {
  return s3CodeOf(error) === 'NoSuchBucket' || (statusOf(error) === 404 && key === '');
}

export function diagnose(error: unknown, key: string, { credentials }: S3Connection): Diagnosis {
  const { Code, Region, $response } = answerOf(error);
  const status = statusOf(error);
  const lasting = (cause: string): Diagnosis => ({ cause, isLasting: true });
  const passing = (cause: string): Diagnosis => ({ cause, isLasting: false });

  const loginFault = LOGIN_FAULTS[Code ?? ''];
  // Credentials that the SDK found by itself, such as a role's, are renewed with no operator.
  if (loginFault) return loginFault === EXPIRED && !credentials ? passing(loginFault) : lasting(loginFault);
  const region = $response?.headers?.['x-amz-bucket-region'] ?? Region;
  if (region && (status === 301 || REGION_FAULTS.includes(Code)))
    return lasting(`the bucket is in the region ${region}. Set AWS_REGION=${region}`);
  if (status === 301) return lasting('the bucket is at another address. Check AWS_REGION and AWS_ENDPOINT_URL_S3');
  if (isMissingBucket(error, key)) return lasting('the bucket does not exist. Create it, or check FLIGHTGRAPH_BUCKET');
  if (Code === 'InvalidObjectState') return lasting('the object is in cold storage. Restore it');
  if (status === 401 || status === 403)
    return lasting('access is denied. Check the AWS_* credentials and their permissions');
  if (isThrottled(error)) return passing('the store asks for fewer requests');
  if (isUntrustedCertificate(error)) {
    return lasting(
      `its certificate is not trusted (${codeOf(error) ?? ''}). Check AWS_ENDPOINT_URL_S3, or name the PEM file of the certificate's authority in NODE_EXTRA_CA_CERTS`,
    );
  }
  const message = messageOf(error).replace(/\.$/, '');
  if (status < 300) return passing(message);
  return passing(`it answered HTTP ${status}${Code === undefined ? '' : ` (${Code}: ${message})`}`);
}
