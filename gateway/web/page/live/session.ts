import type { Login, Session } from '../../access/types';
import { toast } from '../components';
import { route } from '../navigation';
import { Store } from '../store';
import { messageOf, request } from './request';

export const session = new Store<Session | undefined>(undefined);
export const isLoginOpen = new Store(false);

export async function refreshSession(patienceMs: number): Promise<Session> {
  const current = await request<Session>('session', undefined, { patienceMs });
  if (session.value?.name && current.name === null)
    toast('Your login has ended. Log in again to make changes.', 'warn');
  session.set(current);
  return current;
}

export async function logIn(login: Login): Promise<void> {
  session.set(await request<Session>('session', login));
  isLoginOpen.set(false);
}

export async function logOut(): Promise<void> {
  // The gateway closes the socket before it answers, and that end of the login is no news.
  if (session.value) session.set({ ...session.value, name: null, mayChange: false });
  session.set(await request<Session>('session', undefined, { method: 'DELETE' }));
}

/** Uses the token of `#/login?token=...`, and takes it out of the address bar and the history. */
export async function followLoginLink(): Promise<boolean> {
  const { page, query } = route.value;
  if (page !== 'login') return false;
  location.replace('#/');
  const token = query.get('token');
  if (token === null) isLoginOpen.set(true);
  else await logIn({ token }).catch((error) => toast(messageOf(error), 'danger'));
  return true;
}
