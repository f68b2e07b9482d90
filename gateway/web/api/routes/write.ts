import { describeAssignment } from '../../../interface/audit-log';
import { assignmentsIn } from '../assignments';
import type { Route } from '../contract';

export const writeRoute: Route = {
  method: 'POST',
  path: '/api/v1/write',
  changes: true,
  async handle({ gateway }, { body, source }) {
    const values = assignmentsIn(gateway, body);
    await gateway.write(values);
    // Not at the servers' bounded rate, under which a busy HMI would hide what a person did.
    gateway.log.info({ source }, `${source} wrote ${values.map(describeAssignment).join(', ')}`);
    return { written: values.map(([{ text }]) => text) };
  },
};
