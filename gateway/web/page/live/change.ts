import { toast } from '../components';
import { link, reconnect } from './connection';
import { messageOf, request, RequestError } from './request';
import { isLoginOpen, session } from './session';

/** Whether a change may be asked for. If not, the user is told why. Call it before a confirmation. */
export function mayChange(): boolean {
  if (link.value.state !== 'live') toast('Nothing was changed, since the connection is not live.', 'danger');
  else if (session.value?.mayChange) return true;
  else isLoginOpen.set(true);
  return false;
}

/** Posts a change. Gives undefined if it was not made, and the user has then been told why or asked to log in. */
export async function change<Result = object>(path: string, body: unknown = {}): Promise<Result | undefined> {
  if (!mayChange()) return undefined;
  try {
    return await request<Result>(path, body);
  } catch (error) {
    toast(messageOf(error), 'danger');
    if (error instanceof RequestError && error.code === 'unauthorized') reconnect();
    return undefined;
  }
}
