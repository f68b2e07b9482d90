import { Store } from '../store';
import { request } from './request';

export interface Session {
  mayView: boolean;
  operator: string | null;
}

export const session = new Store<Session | undefined>(undefined);
export const isLoginOpen = new Store(false);

export async function refreshSession(patienceMs?: number): Promise<Session> {
  const current = await request<Session>('session', undefined, patienceMs);
  session.set(current);
  return current;
}
