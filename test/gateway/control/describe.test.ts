import { deserialize } from 'node:v8';
import { CASE_HANDLERS } from '../../../gateway/control/case-operations';
import { VirtualGateway } from '../../support/virtual-gateway';

test('the description of a running project holds neither its password nor its sources', async () => {
  const gateway = new VirtualGateway('name: press\nservers: {mc: {password: open-sesame}}', '(* a remark *) M0 := X0;');
  const bytes = Buffer.from((await CASE_HANDLERS.describe(gateway, {}, {})).project, 'base64');
  expect(deserialize(bytes).name).toBe('press');
  expect(['open-sesame', 'a remark'].filter((text) => bytes.includes(text))).toEqual([]);
});
