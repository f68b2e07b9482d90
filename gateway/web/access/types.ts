// What /api/v1/session takes and gives. The page imports this file too, so it holds only types.

/** The answer to GET, POST and DELETE, none of which needs a login. */
export interface Session {
  /** Who is logged in. */
  readonly name: string | null;
  readonly mayView: boolean;
  readonly mayChange: boolean;
  /** False until `rungate passwd` has stored a password. */
  readonly hasPasswords: boolean;
  /** When the login ends, in ISO 8601. */
  readonly expires: string | null;
}

/** The body of POST. The token is that of the one-time link, `#/login?token=TOKEN`. */
export type Login = { readonly name: string; readonly password: string } | { readonly token: string };
