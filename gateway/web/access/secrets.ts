import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

export interface Cost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

/** The salt and the hash are in base64. */
export interface PasswordHash extends Cost {
  readonly salt: string;
  readonly hash: string;
}

/** 16 MB, which the smallest Pi can spare. The work is made up by `p`. */
export const COST: Cost = { N: 16384, r: 8, p: 5 };
const MOST_MEMORY = 80 * 1024 * 1024;
const HASH_BYTES = 32;

/** Runs in Node's thread pool. Keyboards and input methods spell the same letters in different ways, hence NFKC. */
function derive(password: string, salt: Buffer, { N, r, p }: Cost): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, HASH_BYTES, { N, r, p, maxmem: MOST_MEMORY }, (error, hash) =>
      error ? reject(error) : resolve(hash),
    ),
  );
}

export async function hashPassword(password: string, cost = COST): Promise<PasswordHash> {
  const salt = randomBytes(16);
  return { ...cost, salt: salt.toString('base64'), hash: (await derive(password, salt, cost)).toString('base64') };
}

export async function isPassword(password: string, stored: PasswordHash): Promise<boolean> {
  const hash = await derive(password, Buffer.from(stored.salt, 'base64'), stored);
  return timingSafeEqual(hash, Buffer.from(stored.hash, 'base64'));
}

export const newToken = (bytes = 32): string => randomBytes(bytes).toString('base64url');

/** A token is too long to guess, so a quick hash will do. Comparing digests tells nothing of the token by its timing. */
export const digestOf = (token: string): string => createHash('sha256').update(token).digest('base64');
